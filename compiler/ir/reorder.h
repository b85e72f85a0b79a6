#pragma once

#include "compiler/ir/circuit.h"

namespace spc::ir {

/// The tables of `order`, in that order. Where `aliases` names a table, uses go to its alias.
Circuit keepTables(const Circuit& circuit, const std::vector<TableId>& order,
                   const std::map<TableId, TableId>& aliases = {});

/// Keeps the present order, but pulls each table ahead of its first reader.
Circuit inOrder(const Circuit& circuit);

} // namespace spc::ir
