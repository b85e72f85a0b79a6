#pragma once

#include "compiler/driver/build_options.h"
#include "runtime/base/console/command.h"

namespace spc::driver {

/// The options that only --protocol ipcp has. docs/ipcp.md explains each.
class IpcpOptions {
public:
  /// This object and `choices` must outlive the parsing.
  console::Options compileOptions(ipcp::Choices& choices);
  /// Those of an executable's `run`, for `spc run` to pass on.
  static console::Options runOptions();

  /// Refuses options that do not go together, and fills in those that follow from others.
  void settle(BuildOptions& options) const;

private:
  bool wasGiven(const std::string& name) const;

  console::Words given_;
  bool isPlain_ = false;
  uint64_t lambda_ = 0;
};

} // namespace spc::driver
