#pragma once

#include "runtime/core/algebra/factor.h"
#include "runtime/core/algebra/join.h"
#include "runtime/core/algebra/strided.h"
#include "runtime/core/tables/store.h"

namespace spc {

bool readsSparse(const TableStore& store, const abi::Operand& operand);

/// An operand as a function of its vertex's point. A formula or a sparse table is written out.
Strided stridedOperand(const TableStore& store, const abi::Operand& operand);
/// All of a summand's operands, which lie over GF(2), on tables of packed bits.
std::vector<Strided> bitOperands(const TableStore& store, const abi::Summand& summand);

/// The operand with its bits in `mask` set to the point's coordinates, written out on the others.
Strided contractOperand(const TableStore& store, const abi::Operand& operand, uint64_t mask,
                        const Elements& point);

/// The same for one of a join's operands, in packed order, and written out only if the plan says so.
Factor joinedFactor(const TableStore& store, const abi::Summand& summand, const abi::JoinPlan& join,
                    uint32_t index, uint64_t mask = 0, const Elements& point = {});

/// What a Gather or a Scatter link gives for each packed assignment of its argument, as int64_t.
WritableBuffer positionsOf(const TableStore& store, const abi::Link& link);

/// The same, spread over the link's other bits, as a part of a strided table.
Strided::Part partOf(const TableStore& store, const abi::Link& link);

/// For each guard that is zero somewhere, where it is not.
std::vector<Support> guardSupports(const TableStore& store, const abi::Summand& summand,
                                   const abi::JoinPlan& join);

} // namespace spc
