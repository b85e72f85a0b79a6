#pragma once

#include "compiler/elaborate/tests.h"

// Judges the `test` blocks of a program. It evaluates their circuits as they are written, and proves nothing.
namespace spc::testing {

struct Verdict {
  /// What `print` showed, in whole lines.
  std::string printed;
  /// The errors that fail the test, if any.
  syntax::Diagnostics failures;
};

/// With a null test, it only elaborates the top level. It needs a deep stack.
Verdict runTest(const elaborate::TestSuite& suite, const ast::Statement* test,
                const syntax::Sources& sources);

} // namespace spc::testing
