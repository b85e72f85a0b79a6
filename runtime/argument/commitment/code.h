#pragma once

#include "runtime/argument/commitment/basis_values.h"

// A message of k elements is the coefficients of a polynomial, and its *codeword* is that polynomial's values
// at n different points of F, with n a power of two. Two polynomials of degree below k agree at fewer than k
// points, so two codewords differ in more than n - k positions.
//
// A code chooses the points, and a polynomial W_i of degree 2^i for each i. Coefficient j belongs to X_j, the
// product of the W_i over the set bits i of j. A *block* of 2^h positions starts at a multiple of 2^h, and
//
//     on a block of 2^h positions, W_i is constant for every i >= h.
//
// So on that block a message acts like one of 2^h coefficients, its *remainder*. If that is low + W_(h-1)
// high, and W_(h-1) is s on the block's first half and t on its second, then the halves have the remainders
//
//     low + s high   and   low + t high.
//
// That step is a pass of *butterflies*. After h passes each position has one coefficient, which is its value.
namespace spc::argument {

/// Adjacent blocks of one size, on one plane. They hold the remainders of many rows: coefficient j of row r
/// is a block's word j * rows + r.
struct Blocks {
  uint8_t* words = nullptr;
  /// The words of each. They may be only some of its remainder's, if the passes to come combine those alone.
  uint64_t size = 0;
  /// Each has 2^bits positions, and the first starts at position `first` * 2^bits.
  unsigned bits = 0;
  uint64_t first = 0, count = 1;

  Blocks halves() const {
    return {.words = words, .size = size / 2, .bits = bits - 1, .first = 2 * first, .count = 2 * count};
  }
};

/// Where a row's entries and its blinders lie among the coefficients of its polynomial. Each run is adjacent,
/// and any t values of the polynomial must be uniform if the t blinders that are not the spare are.
struct RowLayout {
  uint64_t firstEntry = 0, firstBlinder = 0;
  /// Which blinder is the spare, if the row has one. It is the one next to the entries.
  uint64_t spare = 0;
};

class Code {
public:
  /// The code with which tables over this field are committed.
  static const Code& of(const Field& field);
  virtual ~Code() = default;

  virtual RowLayout layout(uint64_t entries, uint64_t blinders) const = 0;
  /// The first `bits` of the W_i, at each of the positions.
  virtual BasisValues basisAt(const Field& field, std::span<const uint64_t> positions,
                              unsigned bits) const = 0;

  /// What the two functions below need for a codeword of 2^codeBits positions.
  virtual Table twiddles(const Field& field, unsigned codeBits) const = 0;
  /// W_bit at one position.
  virtual Element basisAt(const Table& twiddles, unsigned bit, uint64_t position) const = 0;
  /// One pass of butterflies on each block. Only the words from `begin` to `end` of each half are done.
  virtual void split(const Table& twiddles, const Blocks& blocks, uint64_t begin, uint64_t end) const = 0;
  /// The transpose of a split: (left, right) becomes (left + right, s left + t right), over F. `factor` is s
  /// if it `isOfLeft`, and else t.
  virtual void join(const WritableTable& left, const WritableTable& right, const Element& factor,
                    bool isOfLeft) const = 0;
};

/// For a prime field.
const Code& reedSolomonCode();
/// For a binary field.
const Code& additiveCode(const Field& field);

/// The points of some positions, which are the values of W_0.
Table codePoints(const Field& field, std::span<const uint64_t> positions);

} // namespace spc::argument
