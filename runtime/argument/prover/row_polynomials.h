#pragma once

#include "runtime/argument/commitment/code.h"

// The steps of a fast Fourier transform on many rows at once, in the terms of commitment/code.h.
//
// A transform's first passes would only copy a message that is shorter than the codeword. So it starts from
// *pieces*: blocks about as long as the message, whose remainders it works out directly. Cut the coefficients
// into *stretches* of 2^h. The remainder on a block of 2^h is their sum, each times a *factor*: the product
// of the W_(h + i), over the set bits i of the stretch's number.
namespace spc::argument {

class RowPolynomials {
public:
  /// As for encodeRows.
  RowPolynomials(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits);

  const Field& field() const { return twiddles_.field(); }
  uint64_t rows() const { return rows_; }
  unsigned codeBits() const { return codeBits_; }
  /// The size of the pieces from which a transform does the least work.
  unsigned cheapestPieceBits() const;
  /// A *tile* is a range of words that is worked on while it stays in the first cache. This is the most.
  uint64_t tileWords() const;
  WritableTable newTable(uint64_t size, Contents contents) const { return {field(), over_, size, contents}; }

  /// The factors, on a block of 2^bits, of the stretches of a polynomial with `length` coefficients.
  Table factorsOn(unsigned bits, uint64_t block, uint64_t length) const;

  struct Piece {
    unsigned bits = 0;
    uint64_t number = 0;
    Table factors;
  };
  Piece piece(unsigned bits, uint64_t number) const {
    return {bits, number, factorsOn(bits, number, length_)};
  }
  /// Writes one tile of a piece's remainder: the `count` words from `begin` on, of one plane.
  void writeRemainder(uint8_t* out, const Piece& piece, unsigned plane, uint64_t begin, uint64_t count) const;

  /// Makes several passes, which cut each block into parts, on the words from `begin` to `end` of each part.
  void splitTiles(Blocks blocks, unsigned passes, uint64_t begin, uint64_t end) const;
  /// Splits one block into those of 2^bits, on the calling thread.
  void splitDown(Blocks block, unsigned bits) const;

private:
  /// One plane of some coefficients: where they lie if that is as words, and else in `room`. Null if they are
  /// known to be zero.
  const uint8_t* coefficientsAt(uint64_t begin, uint64_t count, unsigned plane, uint8_t* room) const;

  const Code& code_;
  Table twiddles_;
  /// Tables that are not stacked, each with the place of its first entry. Between them lie zeros.
  std::vector<std::pair<uint64_t, Table>> parts_;
  Over over_;
  /// The blinders count in the length.
  uint64_t rows_, length_;
  unsigned codeBits_;
};

} // namespace spc::argument
