#pragma once

#include <string>
#include <string_view>

namespace spc::host {

/// Those of `features`, LLVM's names separated by commas, that this CPU lacks, as a list for a
/// message. Features that only tune the code, or that no compiler uses unasked, are passed over.
std::string missingCpuFeatures(std::string_view features);

/// Throws UserError if any is missing.
void requireCpuFeatures(std::string_view features);

} // namespace spc::host
