#pragma once

#include "runtime/core/tables/store.h"

namespace spc {

/// A hint has divided by zero, read outside a table, or the like.
class FaultyHint : public UserError {
public:
  using UserError::UserError;
};

/// Computes a hint, or a vertex whose method is Integers, from the tables that it reads, and puts it in the
/// store. Throws FaultyHint.
void evaluateHint(TableStore& store, abi::TableId id);

/// Whether each entry of the hint stands alone, so that `evaluateHintEntry` can compute just one.
bool hasSeparateEntries(const abi::TablePlan& hint);
/// Throws FaultyHint.
Element evaluateHintEntry(TableStore& store, abi::TableId id, uint64_t position);

} // namespace spc
