#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

// What the prover keeps of a commitment, and what it works out again. The compiler reads this to estimate
// memory.
namespace spc::abi {

/// How one codeword is made.
struct EncodingSchedule {
  /// For `columns` coefficients in each row, and then its blinders.
  EncodingSchedule(uint64_t columns, uint64_t blinders, uint64_t columnBytes, unsigned codeBits) {
    // A codeword that is encoded again for its opening costs less time from here on than its fresh memory
    // does.
    constexpr uint64_t leastUnkeptBytes = 1 << 25, mostHalfBytes = 1 << 26;
    isKept = columnBytes << codeBits < leastUnkeptBytes;
    // Every piece reads all the coefficients, so there must be only a few pieces for each length of a row.
    pieceBits = std::bit_width(std::max<uint64_t>({columns, blinders, 1}) - 1);
    if (!isKept && pieceBits > 0)
      pieceBits -= columnBytes << (pieceBits - 1) > mostHalfBytes && pieceBits > 1 ? 2 : 1;
    pieceBits = std::min(std::max(pieceBits, leastPieceBits), codeBits);
  }

  /// Enough columns to fill the lanes of the hash, and for all that lie under a node that is kept.
  static constexpr unsigned leastPieceBits = 4;

  bool isKept = true;
  /// The encoder makes a *piece* of 2^this columns at a time.
  unsigned pieceBits = 0;
};

/// How many of the lowest levels of a Merkle tree are not kept, but hashed again where it is opened.
inline unsigned unkeptMerkleHeight(unsigned codeBits) {
  // In a shorter tree, the neighbours of a few hundred queries are too large a share of the leaves.
  constexpr unsigned leastCodeBits = 16;
  return codeBits >= leastCodeBits ? EncodingSchedule::leastPieceBits : 0;
}

} // namespace spc::abi
