#pragma once

#include "runtime/core/algebra/table.h"

// The framing between the three parties; docs/ipcp-wire.md gives its layout.
namespace spc::ipcp {

constexpr uint8_t framingVersion = 1;

/// One direction of a connection, or any other source of bytes.
class ByteSource {
public:
  virtual ~ByteSource() = default;
  /// Fills `out`, or throws UserError.
  virtual void read(std::span<uint8_t> out) = 0;
};

struct Frame {
  enum class Kind : uint8_t {
    Hello,     // text: digests; repetition: how many the verifier wants
    Ready,     // the answer to a Hello
    Witness,   // prover to oracle
    Sum,       // prover to oracle; elements: a prefix
    Query,     // verifier to oracle; elements: a line's base, direction and parameters
    Values,    // an answer of the oracle, or a message of the prover
    Challenge, // verifier to prover
    Done,      // no more requests; to the prover, acceptance
    Stop,      // text: why the sender rejects, aborts or refuses
    Table,     // prover to oracle; elements: the next entries of a table
    Count
  };
  static constexpr size_t mostText = 1024;
  /// The entries in each frame of a table but its last.
  static constexpr uint64_t tablePart = uint64_t{1} << 20;

  Kind kind = Kind::Done;
  uint32_t repetition = 0, oracle = 0;
  /// Over E.
  Table elements;
  std::string text;
};

Bytes encode(const Frame& frame);

/// Throws UserError for a frame that is malformed, has another version, or has more than
/// `mostElements` elements. `sender` names the peer in that error.
Frame decode(ByteSource& source, const Field& field, uint64_t mostElements, const std::string& sender);
/// The first frame in `bytes`.
Frame decode(ByteSpan bytes, const Field& field, uint64_t mostElements);

} // namespace spc::ipcp
