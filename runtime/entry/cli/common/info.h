#pragma once

#include "runtime/abi/interface.h"
#include "runtime/base/console/json.h"

#include <functional>

namespace spc::cli {

/// What a protocol adds to `info`.
struct MoreInfo {
  std::vector<std::pair<std::string, std::string>> rows;
  std::function<void(console::Json&)> addMembers = [](console::Json&) {};
};

std::string infoAsText(const abi::Interface& interface, const MoreInfo& more);
std::string infoAsJson(const abi::Interface& interface, const MoreInfo& more);

} // namespace spc::cli
