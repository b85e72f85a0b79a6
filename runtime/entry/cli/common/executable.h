#pragma once

#include "runtime/entry/cli/common/info.h"
#include "runtime/entry/cli/common/session.h"

/// What the compiler generates.
extern "C" const spc::abi::Image spc_image;

namespace spc::cli {

/// A command of a compiled program that works on data. Besides its own `options` it takes NAME=...
/// operands and those of console/shared_options.h.
struct Verb {
  std::string name, summary;
  /// What help calls the one further operand that it needs, if any.
  std::string operand;
  /// Each without the program's and the verb's name. `{inputs}` and `{public}` stand for the
  /// program's own inputs, as NAME=FILE.
  console::Words examples;
  console::Options options;
  /// It runs within `withThreads`, once the CPU is known to suit the code.
  std::function<Result(Session&)> run;
};

/// The whole of a main function. It adds the command `info`, which takes data too if there is `describe`.
int runExecutable(const abi::Image& image, const std::vector<Verb>& verbs, int argc, const char* const* argv,
                  const std::function<MoreInfo(Session&)>& describe = {});

} // namespace spc::cli
