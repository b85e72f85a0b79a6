#pragma once

#include "compiler/driver/ipcp_options.h"
#include "compiler/driver/pipeline.h"
#include "runtime/entry/options/shared_options.h"

namespace spc::driver {

/// What the command line says, but for its operands.
struct Request {
  BuildOptions options;
  IpcpOptions ipcp;
  std::optional<Stage> emit;
  std::string output, dependencyFile;
  /// The data of `run` and `audit`, and the other words that `run` passes on to the executable.
  data::DataArguments data;
  console::Words forwarded;
  /// For `audit` and `test`.
  bool json = false;
  /// For `fmt`.
  bool onlyCheck = false;
};

/// The compiler's commands. They parse into `request`, which must outlive them.
std::vector<console::Command> commands(Request& request);

void build(const std::string& program, const Request& request);
/// Prints the stage that --emit names, or else `stage` if there is one.
void show(const std::string& program, const Request& request, std::optional<Stage> stage);
/// Becomes the executable.
[[noreturn]] void run(const std::string& program, Request request);
/// Each returns the exit status.
int auditProgram(const std::string& program, Request request);
int testFiles(const console::Words& paths, const Request& request);
int formatFiles(const console::Words& paths, bool onlyCheck);

/// `compile` with a progress bar. It prints the diagnostics, and throws if any is an error.
Product compileAloud(const std::string& program, const BuildOptions& options, Stage stage, Hooks hooks = {});

} // namespace spc::driver
