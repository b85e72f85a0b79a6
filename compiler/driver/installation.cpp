#include "compiler/driver/installation.h"

#include "runtime/base/text/excerpt.h"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

namespace spc::driver {
namespace {

std::filesystem::path prefix() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path();
}

std::string runtimeKind(const BuildOptions& options) {
  if (options.protocol == abi::Protocol::Ipcp)
    return options.verifierOnly ? "ipcp_verifier" : "ipcp";
  return std::string(options.verifierOnly ? "verifier" : "prover") + (options.library ? "_library" : "");
}

} // namespace

std::string sharedFile(const std::string& name) { return prefix() / "share" / "spc" / name; }

std::string tripleNamed(const std::string& name) {
  size_t dash = name.find('-');
  std::string architecture = name == "x86-64" ? "x86_64" : name.substr(0, dash);
  architecture = architecture == "arm64" ? "aarch64" : architecture == "amd64" ? "x86_64" : architecture;
  bool isLinux = dash == std::string::npos || name == "x86-64" || name.ends_with("-linux") ||
                 name.ends_with("-linux-gnu");
  if (!isLinux || (architecture != "x86_64" && architecture != "aarch64"))
    throw UserError(
        fmt::format("unknown target {}: expected x86_64-linux-gnu or aarch64-linux-gnu", text::quote(name)));
  std::string triple = architecture + "-linux-gnu";
  return triple == SPC_HOST_TRIPLE ? "" : triple;
}

Runtime findRuntime(const BuildOptions& options) {
  std::string triple = options.triple.empty() ? SPC_HOST_TRIPLE : options.triple;
  std::filesystem::path folder = prefix() / "lib" / "spc" / triple;
  std::filesystem::path list = folder / (runtimeKind(options) + ".link");
  std::ifstream lines(list);
  Runtime runtime;
  if (!std::getline(lines, runtime.linker))
    throw UserError(fmt::format("the runtime for {} is not installed", triple), list,
                    options.triple.empty() ? "" : "help: scripts/cross builds it");
  for (std::string line; std::getline(lines, line);)
    if (line.starts_with('-'))
      runtime.flags.push_back(line);
    else
      runtime.archives.push_back(folder / line);
  if (const char* chosen = std::getenv("SPC_CXX"); chosen != nullptr && *chosen != 0)
    runtime.linker = chosen;
  return runtime;
}

} // namespace spc::driver
