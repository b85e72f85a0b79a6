#pragma once

#include "runtime/abi/opening_plan.h"
#include "runtime/core/algebra/table.h"

#include <functional>

namespace spc::argument {

/// Reed-Solomon encodes `rows` interleaved rows: entry j * rows + r of the message, and after it of
/// the blinders, is coefficient j of row r. The codeword is interleaved in the same way, so each of
/// its columns is adjacent and a butterfly treats all the rows at once.
Table encodeRows(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits);

/// The same codeword, to be read a *piece* of adjacent columns at a time.
///
/// A long one is never held whole. It is read twice: all of it to be hashed, and a few hundred columns to be
/// opened. Encoding just those again takes less than half of the transform, while keeping them would take
/// twice the memory of the message or more, from the start of a proof to its end.
class Codeword {
public:
  Codeword(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits);
  /// One row that is encoded already.
  explicit Codeword(Table row) : whole(std::move(row)) {}

  /// With increasing `wanted` positions, it skips the pieces that have none, and only those columns are
  /// right.
  void forEachPiece(std::span<const uint64_t> wanted,
                    const std::function<void(uint64_t firstColumn, const Table&)>& visit) const;
  uint64_t rows() const { return rows_; }

  /// Of a short one, which is its only piece.
  std::optional<Table> whole;

private:
  Table message_, blinders_;
  uint64_t rows_ = 1;
  unsigned codeBits_ = 0;
};

} // namespace spc::argument
