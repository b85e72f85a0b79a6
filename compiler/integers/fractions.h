#pragma once

#include "compiler/ir/builder.h"

namespace spc::integers {

/// The sum of weight / denominator over all values of the variables, on which alone the two depend.
struct Fractions {
  ir::Exprs variables;
  /// Elements. A weight depends on no challenge, and a denominator is a challenge minus a key.
  ir::Expr weight = nullptr, denominator = nullptr;
};

/// Appends vertices and one assertion, which say that all these fractions add up to zero as a rational
/// function of the challenges. The new tables come after all that they read, and need not be in normal form.
void assertZeroSum(const ir::Builder& build, const std::vector<Fractions>& parts,
                   const ir::Location& location);

} // namespace spc::integers
