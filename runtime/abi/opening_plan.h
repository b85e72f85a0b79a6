#pragma once

#include "runtime/abi/field_spec.h"
#include "runtime/abi/logarithm.h"
#include "runtime/abi/proof_version.h"

// A vector of R * K entries is committed as R rows of K, entry i in row i mod R. Each row, followed
// by B blinders, is the coefficients of a polynomial, and a column holds every row's value at one of
// n points. An opening combines the rows into u and checks t columns against it. u is either sent
// whole, or committed in its turn as the next level.
namespace spc::abi {

constexpr unsigned saltBytes = 16, mostRowBits = 12, mostCodeBits = 32;
constexpr uint64_t defaultOpenings = 16, mostBlinders = 1 << 22;

struct Level {
  uint8_t rowBits = 0;
  /// K, a power of two unless this is the only level.
  uint64_t columns = 1;
  uint64_t blinders = 0;
  uint8_t codeBits = 0;
  uint32_t queries = 0, grindingBits = 0;
  /// Its Merkle tree keeps so many bytes of each digest.
  uint8_t digestBytes = 32;
  SPC_MEMBERS(rowBits, columns, blinders, codeBits, queries, grindingBits, digestBytes)

  uint64_t rows() const { return uint64_t{1} << rowBits; }
  uint64_t codeLength() const { return uint64_t{1} << codeBits; }
  uint64_t messageLength() const { return columns + blinders; }
  /// -log2 of the chance that the queries miss, rounded down. A word that is not within the unique-decoding
  /// radius agrees with a codeword in at most (1 + rate) / 2 of its places.
  FixedBits querySecurity() const;
  /// How many challenges can fold rows that are far from the code into one that is close to it.
  uint64_t badFoldChallenges() const { return codeLength(); }
};

struct OpeningPlan {
  std::vector<Level> levels;
  /// An upper estimate of what it adds to a proof, the root included.
  uint64_t bytes = 0;
  SPC_MEMBERS(levels, bytes)

  /// -log2 of the error of its worst round, rounded down, with challenges from a field of that size.
  FixedBits security(const mpz_class& fieldSize) const;
};

struct OpeningGoal {
  BaseField field;
  unsigned degree = 1;
  unsigned securityBits = 100;
  bool isHiding = true;
  /// A verifier repeats the search for a published commitment, so a change to it needs a decision.
  ProofVersion version;
};

/// For 2^bits entries of F, blinded for `openings` proofs. Empty if F has no subgroup large enough.
std::optional<OpeningPlan> planOpening(const OpeningGoal& goal, unsigned bits, uint64_t openings = 1);

/// For a first level whose rows, columns, blinders and code are given. Empty if the blinders do not
/// cover the queries that the goal needs.
std::optional<OpeningPlan> planOpening(const OpeningGoal& goal, Level first);

/// For one row of `size` entries of E, sent whole.
std::optional<OpeningPlan> planPadOpening(const OpeningGoal& goal, uint64_t size);

} // namespace spc::abi
