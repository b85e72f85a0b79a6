#include "compiler/passes/cost_model.h"

#include "compiler/passes/links.h"

#include <algorithm>
#include <cmath>

namespace spc::passes {
namespace {

/// Of a round's step in the extension field, against evaluating the same point.
constexpr double roundWeight = 8;
/// For each entry of an operand that is read in place, and of one that is gathered.
constexpr double projectedWeight = 2, gatheredWeight = 16;
constexpr double linkedWeight = 64;
/// Stands for what any vertex adds to the proof, the verifier and the compile time.
constexpr double vertexOverhead = 2048;

/// The data is not known yet. Graphs and wiring predicates have a few entries in each row.
double guessNonZeros(const ir::Definition& input) {
  constexpr double perRow = 8;
  double entries = 1, longest = 1;
  for (ir::Axis axis : input.axes) {
    entries *= static_cast<double>(axis.size);
    longest = std::max(longest, static_cast<double>(axis.size));
  }
  return std::min(entries / 4, perRow * longest);
}

} // namespace

Cost CostModel::ofVertex(Expr body) {
  auto found = costs_.find(body);
  return found != costs_.end() ? found->second : costs_[body] = estimate(body);
}

double CostModel::ofNested(Expr body) {
  double total = 0;
  for (Expr node : ir::postOrder(body, [](Expr node) { return node->op == Op::Read; }))
    if (node->op == Op::Sum || node == body)
      total += ofVertex(node).total();
  return total;
}

double CostModel::ofMergingClaims(const ir::Definition& table) {
  return 3 * roundWeight * spaceOf(table.indices);
}

bool CostModel::isPlain(Expr body) {
  ir::Summation summation = ir::summationOf(body);
  Join joined = join(summation);
  return !joined.sparse && !asScatter(build_, summation, joined.visited) &&
         !asScan(build_, summation, joined.visited);
}

Cost CostModel::estimate(Expr body) {
  ir::Summation summation = ir::summationOf(body);
  auto [summed, combiner] = summation;
  Join joined = join(summation);
  // Half of a combiner's nodes are operands and half are operations.
  double width = static_cast<double>(combinerSize(combiner)) / 2;

  Exprs rounds = summed, variables = combiner->freeVariables;
  std::vector<uint64_t> degrees = ir::degreesIn(combiner, variables);
  double degree = 1;
  for (size_t i = 0; i < variables.size(); ++i) {
    bool needsRounds = degrees[i] > 1 && !ir::contains(summed, variables[i]);
    if (needsRounds)
      rounds.push_back(variables[i]);
    degree = std::max(degree, static_cast<double>(degrees[i]) + (needsRounds ? 1 : 0));
  }
  double roundPoints = rounds.empty() ? 0 : spaceOf(rounds);
  if (joined.sparse && roundPoints > 1) // Folding does not shrink a sparse table.
    roundPoints = std::min(roundPoints, joined.visited * std::logb(roundPoints));

  Cost cost{joined.visited * width,
            vertexOverhead + roundWeight * roundPoints * width * degree + ofOperands(combiner)};
  for (auto shape : {asScatter, asScan}) {
    if (std::optional<LinkedSum> sum =
            summed.empty() ? std::nullopt : shape(build_, summation, joined.visited)) {
      Cost linked{sum->entries * width, vertexOverhead + sum->entries * linkedWeight};
      cost = linked.total() < cost.total() ? linked : cost;
    }
  }
  return cost;
}

double CostModel::ofOperands(Expr combiner) {
  Exprs factors = ir::factorsOf(combiner);
  double total = 0;
  for (Expr atom : atomsOf(combiner)) {
    bool inPlace = atom->op == Op::Sum || isProjection(atom);
    if (std::optional<double> entries = nonZeros(atom); entries && ir::contains(factors, atom))
      total += gatheredWeight * *entries;
    else
      total += (inPlace ? projectedWeight : gatheredWeight) * spaceOf(atom->freeVariables);
  }
  return total;
}

/// Takes the sparse factors' patterns to be independent.
CostModel::Join CostModel::join(const ir::Summation& summation) {
  Join joined;
  Exprs covered;
  for (Expr factor : ir::factorsOf(summation.combiner)) {
    if (std::optional<double> entries = nonZeros(factor)) {
      joined.sparse = true;
      joined.result *= *entries / spaceOf(ir::among(factor->freeVariables, covered));
      joined.visited = std::max({joined.visited, joined.result, *entries});
      covered = ir::unite(covered, factor->freeVariables);
    }
  }
  Exprs all =
      ir::concatenate(summation.summed, ir::without(summation.combiner->freeVariables, summation.summed));
  joined.result = std::max(joined.result, 1.0) * spaceOf(ir::without(all, covered));
  joined.visited = std::max(joined.visited, joined.result);
  return joined;
}

std::optional<double> CostModel::nonZeros(Expr atom) {
  if (atom->op == Op::Sum)
    return nonZerosOfBody(atom);
  if (atom->op != Op::Read || atom->freeVariables.empty() || !isProjection(atom))
    return std::nullopt;
  const ir::Definition& table = build_.circuit().tables[atom->id];
  std::optional<double> entries;
  if (table.sparse)
    entries = guessNonZeros(table);
  else if (ir::isComputed(table) && (uses_.hasOneEdge(atom->id) || !uses_.isActive(atom->id)))
    entries = nonZerosOfBody(table.body);
  // A slice is taken to be as full as the whole, since a constant index often picks a layer.
  return entries ? std::optional(std::min(*entries, spaceOf(atom->freeVariables))) : std::nullopt;
}

std::optional<double> CostModel::nonZerosOfBody(Expr body) {
  if (body->freeVariables.size() < 2)
    return std::nullopt;
  if (auto found = nonZeros_.find(body); found != nonZeros_.end())
    return found->second;
  Join joined = join(ir::summationOf(body));
  double entries = std::min(joined.result, spaceOf(body->freeVariables));
  return nonZeros_[body] = joined.sparse ? std::optional(entries) : std::nullopt;
}

Circuit rewriteByCost(const Circuit& circuit, const CostRule& rule) {
  Uses uses(circuit);
  std::optional<CostModel> model;
  return rewriteBodies(circuit, [&](Editor& editor, TableId owner, Expr body) {
    if (!model)
      model.emplace(editor.build, uses);
    return rule(editor, *model, owner, body);
  });
}

} // namespace spc::passes
