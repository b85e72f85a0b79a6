#pragma once

#include "runtime/abi/opening_plan.h"
#include "runtime/core/algebra/table.h"

namespace spc::argument {

/// Reed-Solomon encodes `rows` interleaved rows: entry j * rows + r of the message, and after it of
/// the blinders, is coefficient j of row r. The codeword is interleaved in the same way, so each of
/// its columns is adjacent and a butterfly treats all the rows at once.
Table encodeRows(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits);

} // namespace spc::argument
