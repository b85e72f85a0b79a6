#pragma once

#include "compiler/elaborate/elaborate.h"

#include <deque>

namespace spc::elaborate {

/// A program and its imports, with every name bound to a slot. A name that is wrong has been
/// reported and stays unresolved. The slot of an Import is its module's position.
struct Program {
  /// The main one is first.
  std::deque<ast::Module> modules;
  /// The predefined names have the first slots.
  uint32_t globals = 0;
  /// What is wrong inside a test fails only that test, and so is kept here in place of being reported.
  std::map<const ast::Statement*, syntax::Diagnostics> testErrors;
};

/// Reads the imports, and checks what needs no evaluation: names, and where each statement stands.
Program resolve(ast::Module main, const std::vector<std::string>& predefined, const Options& options,
                syntax::Sources& sources, syntax::Diagnostics& diagnostics);

} // namespace spc::elaborate
