#include "compiler/driver/printing.h"

#include "compiler/driver/versions.h"
#include "compiler/plan/schedule/evaluation.h"
#include "runtime/abi/printed.h"

namespace spc::driver {

std::string Printing::text() const {
  std::string known;
  for (const elaborate::PrintedLine& line : lines)
    if (line.outputs.empty())
      known += line.texts[0] + "\n";
  return known;
}

std::optional<plan::Plan> Printing::plan(const BuildOptions& options, const abi::FieldSpec& field) const {
  std::vector<ir::Output> outputs;
  for (const elaborate::PrintedLine& line : lines)
    for (size_t part = 0; part < line.outputs.size(); ++part) {
      bool isLast = part + 1 == line.outputs.size();
      outputs.push_back(circuit.outputs[line.outputs[part]]);
      outputs.back().name = line.texts[part] + abi::printedTable + (isLast ? line.texts.back() + "\n" : "");
    }
  if (outputs.empty())
    return std::nullopt;
  ir::Circuit shown = circuit;
  shown.outputs = std::move(outputs);
  for (ir::Definition& table : shown.tables)
    if (table.kind == ir::Kind::Committed)
      table.kind = ir::Kind::Witness;
  shown = lowerFor(options, abi::ProofVersion(), std::move(shown));

  plan::Plan planned{.interface = plan::interfaceOf(shown)};
  planned.interface.field = field;
  planned.evaluation =
      plan::scheduleEvaluation(shown, plan::formsOf(shown, field.withDegree(1), planned.functions), {},
                               planned.functions)
          .plan;
  return planned;
}

} // namespace spc::driver
