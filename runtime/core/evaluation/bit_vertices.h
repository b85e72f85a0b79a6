#pragma once

#include "runtime/core/tables/store.h"

namespace spc {

/// Of a vertex whose method is abi::Method::Bits, as packed bits.
Table evaluateOnBits(const TableStore& store, const abi::TablePlan& plan);

} // namespace spc
