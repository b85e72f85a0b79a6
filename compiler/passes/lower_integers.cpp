#include "compiler/integers/lower.h"
#include "compiler/passes/editor.h"
#include "compiler/passes/lowering.h"

namespace spc::passes {

Circuit lowerIntegers(const Circuit& circuit, const Options& options) {
  if (!integers::hasTypedIntegers(circuit))
    return circuit;
  // Each vertex of a tree of fractions costs the interactive PCP an oracle, and each leaf some soundness.
  constexpr double balancesCostInPcp = 1 << 20;
  Editor editor(circuit);
  integers::lower(editor.circuit, options.isArgument ? integers::Options{}
                                                     : integers::Options{.balancesCost = balancesCostInPcp});
  return editor.finish();
}

} // namespace spc::passes
