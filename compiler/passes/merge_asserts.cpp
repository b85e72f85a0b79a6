#include "compiler/passes/cost_model.h"
#include "compiler/passes/optimising.h"

namespace spc::passes {
namespace {

/// Asserts whose combiners have been renamed to one set of variables.
struct AssertBatch {
  Exprs indices, summed, combiners;
  std::vector<size_t> members;
};

/// The axes and where the rounds are. Empty for a vertex that has no rounds to share.
std::vector<uint64_t> roundLayout(const ir::Definition& table) {
  auto [summed, combiner] = ir::summationOf(table.body);
  std::vector<uint64_t> layout{table.indices.size()};
  bool hasRounds = !summed.empty();
  for (uint64_t degree : ir::degreesIn(combiner, table.indices)) {
    layout.push_back(degree > 1 ? 1 : 0);
    hasRounds = hasRounds || degree > 1;
  }
  for (Expr variable : ir::concatenate(table.indices, summed))
    layout.insert(layout.end(), {variable->axis.size, variable->axis.domain});
  return hasRounds ? layout : std::vector<uint64_t>{};
}

/// Refuses a member that would make the kernel large, or raise the degree for the others by much.
bool admits(const ir::Builder& build, CostModel& model, const AssertBatch& batch, Expr combiner) {
  constexpr size_t largestCombiner = 192;
  constexpr double allowance = 1.3;
  auto cost = [&](Expr summand) {
    return model.ofVertex(build.reduce(Op::Sum, batch.summed, summand)).prove;
  };
  Expr before = build.fold(Op::Add, batch.combiners), after = build.add(before, combiner);
  return combinerSize(after) <= largestCombiner && cost(after) <= allowance * (cost(before) + cost(combiner));
}

/// If any member is not zero somewhere, the combination is zero there with probability 1 / |E|.
void proveTogether(Editor& editor, const AssertBatch& batch) {
  const ir::Builder& build = editor.build;
  std::vector<ir::Assertion>& assertions = editor.circuit.assertions;
  ir::Location location = assertions[batch.members[0]].location;
  TableId weights = build.append({.kind = ir::Kind::Challenge,
                                  .name = "weights",
                                  .location = location,
                                  .axes = {{batch.members.size() - 1}}});
  Expr combination = batch.combiners[0];
  for (size_t i = 1; i < batch.combiners.size(); ++i)
    combination = build.add(combination,
                            build.multiply(build.read(weights, {build.integer(i - 1)}), batch.combiners[i]));
  TableId merged = build.appendVertex("asserts", location, batch.indices,
                                      build.reduce(Op::Sum, batch.summed, combination));
  for (size_t member : batch.members)
    assertions[member].proved = false;
  assertions.push_back({.difference = merged,
                        .side = merged,
                        .shape = assertions[batch.members[0]].shape,
                        .location = location,
                        .checked = false});
}

} // namespace

Circuit mergeAsserts(const Circuit& circuit) {
  constexpr size_t batchesToTry = 4;
  Editor editor(circuit);
  Uses uses(editor.circuit);
  CostModel model(editor.build, uses);
  std::vector<AssertBatch> batches;
  std::map<std::vector<uint64_t>, std::vector<size_t>> openBatches;
  for (size_t member = 0; member < circuit.assertions.size(); ++member) {
    const ir::Assertion& assertion = circuit.assertions[member];
    const ir::Definition& table = circuit.tables[assertion.difference];
    std::vector<uint64_t> layout = roundLayout(table);
    if (!assertion.proved || layout.empty() || !model.isPlain(table.body))
      continue;
    auto [summed, combiner] = ir::summationOf(table.body);
    std::vector<size_t>& open = openBatches[layout];
    bool placed = false;
    for (size_t i = 0; i < open.size() && !placed; ++i) {
      AssertBatch& batch = batches[open[i]];
      Expr renamed = editor.build.substitute(combiner, ir::concatenate(table.indices, summed),
                                             ir::concatenate(batch.indices, batch.summed));
      placed = admits(editor.build, model, batch, renamed);
      if (placed) {
        batch.combiners.push_back(renamed);
        batch.members.push_back(member);
      }
    }
    if (placed)
      continue;
    if (open.size() == batchesToTry)
      open.erase(open.begin());
    open.push_back(batches.size());
    batches.push_back({table.indices, summed, {combiner}, {member}});
  }
  for (const AssertBatch& batch : batches)
    if (batch.members.size() > 1)
      proveTogether(editor, batch);
  std::erase_if(editor.circuit.assertions,
                [](const ir::Assertion& each) { return !each.proved && !each.checked; });
  return std::move(editor.circuit);
}

} // namespace spc::passes
