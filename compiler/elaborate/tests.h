#pragma once

#include "compiler/elaborate/resolver.h"

// A test is elaborated by itself, after the statements above it, so no test can affect another. Each `refute`
// gets an elaboration of its own too. What its asserts claim is false, and must not be taken as known
// afterwards.
namespace spc::elaborate {

/// What to elaborate, and what came of it.
struct Trial {
  /// Null for the top level alone.
  const ast::Statement* test = nullptr;
  /// Which `refute` to run, counting those that the test reaches. The trial ends with it. All others are
  /// skipped.
  std::optional<unsigned> refutation;
  /// Otherwise the calls of `print` are skipped, with their arguments.
  bool runsPrints = false;

  /// A hint may read later tables.
  ir::Circuit circuit;
  std::vector<PrintedLine> prints;
  /// The first table and the first line that the test, or else the `refute`, has made.
  ir::TableId firstTable = 0;
  size_t firstPrint = 0;
  /// For each input and witness of the test, a table with its data. Its body is an integer where the data is.
  std::map<ir::TableId, ir::TableId> data;
  /// For each of the test's tables, the calls outside the library that led to it, innermost first.
  std::map<ir::TableId, std::vector<syntax::Note>> calls;
  unsigned refutesReached = 0;
  /// Of the `refute` that was run. `iteration` is as in `for k = 3`, or empty.
  syntax::Span refute;
  std::string iteration;
  /// Those with no default and no -D. They are no error until a test needs one.
  std::vector<std::string> unsetParams;
};

/// The tests of one file. It needs a stack of `limits::stackBytes`.
class TestSuite {
public:
  /// Reports broken imports and wrong names outside the tests, after which nothing may be run.
  TestSuite(ast::Module module, Options options, syntax::Sources& sources, syntax::Diagnostics& diagnostics);

  std::vector<const ast::Statement*> tests() const;
  /// Its wrong names and misplaced statements. A test that has any may not be run.
  syntax::Diagnostics errorsIn(const ast::Statement* test) const;
  /// Fills in the trial, unless it reports an error and returns false.
  bool run(Trial& trial, syntax::Diagnostics& diagnostics) const;

private:
  Options options_;
  syntax::Sources& sources_;
  Program program_;
};

} // namespace spc::elaborate
