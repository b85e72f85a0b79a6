#pragma once

#include "runtime/core/algebra/factor.h"
#include "runtime/core/tables/store.h"

// Operands at a cost that follows the entries of sparse tables, and not the box of points.
namespace spc {

/// For an operand that reads a sparse table: each entry goes to the points that read it.
Factor sparseFactor(const TableStore& store, const abi::Operand& operand);

/// For a formula that has an automaton.
Factor unwrittenFormula(const TableStore& store, const abi::Operand& operand, unsigned mostWrittenBits);

/// Roughly log2 of the points that a join visits: a table on that many bits costs no more than the join.
unsigned bitsOfJoin(const TableStore& store, const abi::Summand& summand, const abi::JoinPlan& join);

} // namespace spc
