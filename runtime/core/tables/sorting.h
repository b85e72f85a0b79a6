#pragma once

#include "runtime/abi/interface.h"
#include "runtime/core/algebra/table.h"

namespace spc {

/// A padded table over F, with the spellings along its last axis put in increasing order.
Table sortRows(const abi::Shape& axes, const Table& padded);

} // namespace spc
