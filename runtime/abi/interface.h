#pragma once

#include "runtime/abi/field_spec.h"
#include "runtime/abi/integer_range.h"
#include "runtime/base/support/sha256.h"

namespace spc::abi {

enum class Protocol : uint8_t { Argument, Ipcp };
enum class Visibility : uint8_t { Public, Witness, Committed };

/// As a data file sees it: empty for a scalar, and one extent |H|^m for a dimension `H^m`.
using Shape = std::vector<uint64_t>;

struct InputSpec {
  std::string name;
  Visibility visibility = Visibility::Public;
  Shape shape;
  bool sparse = false;
  /// Non-zero for an index table, whose entries are integers below it.
  uint64_t indexBound = 0;
  /// Of a typed table. Its data must lie in it.
  std::optional<IntegerRange> range;
  SPC_MEMBERS(name, visibility, shape, sparse, indexBound, range)
};

struct OutputSpec {
  std::string name;
  Shape shape;
  bool isSigned = false;
  /// Of a typed output, which users see as the integers of this range.
  std::optional<IntegerRange> range;
  SPC_MEMBERS(name, shape, isSigned, range)
};

/// A proof version whose proofs a build refuses.
struct OmittedVersion {
  uint32_t number = 0;
  /// Why, and what the user can do about it.
  std::string reason;
  SPC_MEMBERS(number, reason)
};

/// What a user sees of a compiled program.
struct Interface {
  FieldSpec field;
  std::vector<InputSpec> inputs;
  std::vector<OutputSpec> outputs;
  Protocol protocol = Protocol::Argument;
  bool zeroKnowledge = false;
  /// The proven level.
  double securityBits = 0;
  uint32_t proofVersion = 0;
  /// Of the circuit and of every protocol parameter.
  Digest digest{};
  /// The earlier proof versions that the build verifies too, latest first, and those that it leaves out.
  std::vector<uint32_t> earlierVersions;
  std::vector<OmittedVersion> omittedVersions;
  /// The least level of those earlier versions. A forger would choose the weakest.
  std::optional<double> earlierSecurityBits;
  SPC_MEMBERS(field, inputs, outputs, protocol, zeroKnowledge, securityBits, proofVersion, digest,
              earlierVersions, omittedVersions, earlierSecurityBits)
};

/// The entries of an input or an output, as spellings: little-endian words of
/// `FieldSpec::programField().wordBytes()` bytes, or of 8 bytes for an index table. A typed table holds the
/// images of its integers, so -1 is p - 1 here, or their limbs if it is wide. Whoever fills it has checked
/// the integers against the range.
struct TableData {
  /// Row-major and unpadded; for a sparse input, one word for each of `positions`.
  Buffer words;
  /// For a sparse input: the increasing row-major positions of its non-zero entries.
  std::vector<uint64_t> positions;
};

} // namespace spc::abi
