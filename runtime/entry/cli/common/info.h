#pragma once

#include "runtime/abi/interface.h"

namespace spc::cli {

std::string infoAsText(const abi::Interface& interface);
std::string infoAsJson(const abi::Interface& interface);

} // namespace spc::cli
