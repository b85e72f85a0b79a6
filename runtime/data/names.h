#pragma once

#include "runtime/data/bindings.h"

// Matches the names on a command line with a program's. Each function throws UserError.
namespace spc::data {

/// Its position among the names of this `kind`.
size_t requireName(const std::string& name, const std::vector<std::string>& known, const char* kind,
                   const std::string& place = {});
/// `known` has the program's inputs and outputs.
void requireKnown(const Bindings& bindings, const std::vector<std::string>& known);
const Binding& requireBinding(const Bindings& bindings, const abi::InputSpec& input);

} // namespace spc::data
