#pragma once

#include "compiler/driver/build_options.h"
#include "compiler/elaborate/elaborate.h"
#include "runtime/data/bindings.h"

namespace spc::driver {

/// Sets each `param` that is a whole dimension of an input from that input's data, unless `defines`
/// has it already. Data that can be read only once, as from a pipe, is moved to memory, and `data`
/// then names the copy. Throws UserError.
void addSizesFromData(const std::vector<elaborate::DeclaredInput>& inputs, data::DataArguments& data,
                      Defines& defines);

} // namespace spc::driver
