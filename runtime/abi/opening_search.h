#pragma once

#include "runtime/abi/field_spec.h"
#include "runtime/abi/opening_plan.h"
#include "runtime/abi/proof_version.h"

// Chooses an opening's sizes. Every constant and every rounding behind these functions is part of the
// protocol, and none uses floating point: a verifier repeats the search for a published commitment, and must
// find the very opening that the prover did, on any machine. Each gives nothing if F has no code that is long
// enough.
namespace spc::abi {

enum class Favour : uint8_t { Speed, Size };

/// A codeword over F has at most 2^this columns. Its points are a subgroup of a prime field's units, or a
/// subspace of a binary field.
unsigned mostCodeBitsOver(const BaseField& field);

struct OpeningGoal {
  BaseField field;
  unsigned degree = 1;
  unsigned securityBits = 100;
  bool isHiding = true;
  Favour favour = Favour::Speed;
  /// Whether a level may go past unique decoding. A published commitment's first never does.
  bool allowsLists = false;
  /// Whether to pass over a code that is too long for E to fold at this level, if there is another.
  bool fitsCodesToField = true;
  ProofVersion version;

  /// |E|.
  mpz_class extensionSize() const { return FieldSpec{field, FieldSpec::Coordinates(degree)}.size(); }
};

/// A proof's own vector of 2^bits entries of F.
struct WitnessVector {
  /// `isUsed` has no more than 2^this entries.
  static constexpr unsigned mostPartBits = 15;

  unsigned bits = 0;
  /// For each of a power of two of equal parts, whether it has anything but padding.
  std::vector<bool> isUsed;
  /// Of the pad, which the opening may carry.
  uint64_t padSize = 0;
};

std::optional<OpeningPlan> planWitnessOpening(const OpeningGoal& goal, const WitnessVector& vector);

/// For 2^bits entries of F that are to be published, blinded for `openings` proofs.
std::optional<OpeningPlan> planCommitment(const OpeningGoal& goal, unsigned bits, uint64_t openings);

/// For a published commitment, whose rows, columns, blinders and code are given. Nothing if the blinders do
/// not cover the queries that the goal needs.
std::optional<OpeningPlan> planPublishedOpening(const OpeningGoal& goal, Level first);

/// For a pad that no tree carries: one row of `size` entries of E, sent whole.
std::optional<OpeningPlan> planPadOpening(const OpeningGoal& goal, uint64_t size);

} // namespace spc::abi
