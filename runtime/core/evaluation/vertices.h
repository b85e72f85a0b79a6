#pragma once

#include "runtime/core/tables/store.h"

namespace spc {

/// Computes a vertex from the tables that it reads, and puts it in the store.
void evaluateVertex(TableStore& store, abi::TableId id);

/// One entry of a vertex whose method is Joined, from the tables that it reads.
Element evaluateEntry(const TableStore& store, abi::TableId id, uint64_t position);

} // namespace spc
