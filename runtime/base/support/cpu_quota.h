#pragma once

#include <optional>
#include <string>

namespace spc {

/// How many cores' worth of time Linux's control groups allow this process, rounded up: the tightest quota
/// of its own group and of those above it. Nothing if there is none. Tests give a `root` to stand for `/`.
std::optional<unsigned> cpuQuota(const std::string& root = {});

} // namespace spc
