#include "compiler/elaborate/warnings.h"

#include <fmt/core.h>

namespace spc::elaborate {
namespace {

/// Adds to `reached` what those tables read, and so on. A hint's body proves nothing, so it is
/// followed only on request.
std::vector<bool> closure(const Context& context, std::vector<bool> reached, bool throughHints) {
  std::vector<ir::TableId> pending;
  for (ir::TableId id = 0; id < reached.size(); ++id)
    if (reached[id])
      pending.push_back(id);
  while (!pending.empty()) {
    ir::TableId id = pending.back();
    pending.pop_back();
    if (!throughHints && context.circuit.tables[id].kind == ir::Kind::Hint)
      continue;
    for (ir::TableId read : context.origin(id).reads)
      if (!reached[read]) {
        reached[read] = true;
        pending.push_back(read);
      }
  }
  return reached;
}

} // namespace

void warnOfLooseTables(const Context& context) {
  const ir::Circuit& circuit = context.circuit;
  std::vector<bool> roots(circuit.tables.size());
  for (const ir::Assertion& assertion : circuit.assertions)
    roots[assertion.difference] = !context.origin(assertion.difference).leavesFree;
  std::vector<bool> constrained = closure(context, roots, false);
  for (const ir::Assertion& assertion : circuit.assertions)
    roots[assertion.difference] = true;
  for (const ir::Output& output : circuit.outputs)
    roots[output.table] = true;
  std::vector<bool> proved = closure(context, roots, false), used = closure(context, roots, true);

  for (ir::TableId id = 0; id < circuit.tables.size(); ++id) {
    const ir::Definition& table = circuit.tables[id];
    auto warn = [&](std::string message, std::string help) {
      context.diagnostics.report({.span = context.origin(id).declaration,
                                  .message = std::move(message),
                                  .help = std::move(help),
                                  .severity = syntax::Severity::Warning});
    };
    if (table.kind == ir::Kind::Hint && !constrained[id] &&
        (proved[id] || (!used[id] && !context.origin(id).isScratch)))
      warn(fmt::format("no assert constrains the hint '{}'", table.name),
           proved[id] ? "a dishonest prover can give it any value, and an output depends on it"
                      : "nothing uses it either");
    if (table.kind == ir::Kind::Witness && !used[id])
      warn(fmt::format("nothing uses the private table '{}'", table.name),
           "no output or assert depends on it, so the proof says nothing about it");
    if (table.kind == ir::Kind::Input && used[id] && !proved[id])
      warn(fmt::format("only hints read the public input '{}'", table.name),
           "a dishonest prover ignores a hint's formula, so assert how the hint follows from this input");
  }
}

} // namespace spc::elaborate
