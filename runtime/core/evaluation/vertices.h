#pragma once

#include "runtime/core/tables/store.h"

namespace spc {

/// Computes a vertex from the tables that it reads, and puts it in the store.
void evaluateVertex(TableStore& store, abi::TableId id);

} // namespace spc
