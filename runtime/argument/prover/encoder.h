#pragma once

#include "runtime/core/algebra/table.h"

#include <functional>

namespace spc::argument {

/// Encodes `rows` interleaved rows: entry j * rows + r of the message, or of the blinders, is entry or
/// blinder j of row r. The code's RowLayout makes those its coefficients. The codeword is interleaved in the
/// same way, so each of its columns is adjacent and a butterfly treats all the rows at once.
///
/// `rows` is a power of two. The message and the blinders may have any number of columns, and be narrow or
/// stacked, but lie over the same field.
Table encodeRows(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits);

/// The same codeword, to be read a block of adjacent columns at a time.
///
/// A long one is never held whole. It is read twice: all of it to be hashed, and a few hundred columns to be
/// opened. Encoding just those again takes about a third of the transform, while keeping them would take
/// twice the memory of the message or more, from the start of a proof to its end.
class Codeword {
public:
  Codeword(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits);

  uint64_t rows() const { return rows_; }
  unsigned codeBits() const { return codeBits_; }
  /// Makes it `whole`, however long it is.
  void keep();

  using Visit = std::function<void(uint64_t firstColumn, const Table& block)>;
  /// Visits each block while it is in the cache, on many threads at once and in any order. A block has a
  /// power of two of columns, and 16 or more if the codeword does.
  void forEachBlock(const Visit& visit) const;
  /// The same for some blocks of 2^leastBits columns or more, which hold all of the increasing `positions`.
  void forBlocksAround(std::span<const uint64_t> positions, unsigned leastBits, const Visit& visit) const;

  /// Of one that is kept.
  std::optional<Table> whole;

private:
  Table message_, blinders_;
  uint64_t rows_ = 1;
  unsigned codeBits_ = 0;
};

} // namespace spc::argument
