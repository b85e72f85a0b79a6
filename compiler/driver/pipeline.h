#pragma once

#include "compiler/driver/build_options.h"
#include "compiler/elaborate/elaborate.h"

#include <functional>

namespace spc::driver {

/// What `compile` stops at and gives.
enum class Stage { Ast, Circuit, Ir, Dot, Plan, Explanation, Llvm, Assembly, Object };

/// Each is optional.
struct Hooks {
  /// May add the sizes that data files give.
  std::function<void(const std::vector<elaborate::DeclaredInput>&, Defines&)> addSizes;
  /// Is told all that the rest depends on, and may end the compilation by returning true.
  std::function<bool(const Defines&, const std::vector<syntax::FileRead>&)> isBuiltAlready;
  /// Is given the circuit as it is written, with an audit's assumptions. That ends the compilation.
  std::function<void(ir::Circuit)> audit;
  /// A step's name, and the share of the steps that lie behind it.
  std::function<void(std::string_view, double)> report;
  /// Whether `Product::diagnostics` is for a terminal.
  bool colour = false;
};

struct Product {
  /// The stage's text, or the object file.
  std::string content;
  /// From Stage::Plan on.
  abi::Interface interface;
  std::vector<syntax::FileRead> filesRead;
  /// What the program prints at compile time, and then the warnings and errors, rendered.
  std::string diagnostics;
  /// Whether they say what the proof version lacks. `Hooks::isBuiltAlready` is asked before that is known.
  bool warnsOfVersion = false;
  /// The place and message of the first error, if the program is refused.
  std::optional<std::string> error;
};

/// Throws UserError if the file cannot be read or the options cannot be met.
Product compile(const std::string& path, const BuildOptions& options, Stage stage, const Hooks& hooks = {});

/// The place and message of the first error. There must be one.
std::string firstError(const syntax::Diagnostics& diagnostics);

/// The target's part of a cache key.
std::string describeTarget(const BuildOptions& options);

/// Runs `work` on a stack that is deep enough for the front end's limits, and passes on its exception.
void withLargeStack(const std::function<void()>& work);

} // namespace spc::driver
