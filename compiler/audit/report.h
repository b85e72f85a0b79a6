#pragma once

#include "compiler/audit/audit.h"

namespace spc::audit {

/// For people. It shows only the first few entries of each table that changes.
std::string describe(const ir::Circuit& circuit, const Result& result);
/// One object on one line, with every entry that changes.
std::string toJson(const ir::Circuit& circuit, const Result& result);

} // namespace spc::audit
