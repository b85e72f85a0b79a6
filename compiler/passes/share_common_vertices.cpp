#include "compiler/passes/cost_model.h"
#include "compiler/passes/optimising.h"

#include <set>

namespace spc::passes {
namespace {

/// Gives equal vertices equal bodies, by renaming their variables to a common stock.
class Canonicaliser {
public:
  explicit Canonicaliser(const ir::Builder& build) : build_(build) {}

  /// The indices, then the body.
  Exprs formOf(const ir::Definition& table, const std::map<TableId, TableId>& aliases) {
    auto [summed, combiner] = ir::summationOf(table.body);
    Exprs variables = ir::concatenate(table.indices, summed), stock;
    for (Expr variable : variables) {
      Expr& common = stock_[{stock.size(), variable->axis.size, variable->axis.domain}];
      if (common == nullptr)
        common = build_.freshVariable(variable->axis);
      stock.push_back(common);
    }
    combiner =
        build_.rewrite(build_.substitute(combiner, variables, stock), [&](Expr node, const Exprs& operands) {
          return node->op == Op::Read && aliases.contains(node->id)
                     ? build_.read(aliases.at(node->id), operands)
                     : nullptr;
        });
    auto firstSummed = stock.begin() + table.indices.size();
    return ir::concatenate({stock.begin(), firstSummed},
                           {build_.reduce(Op::Sum, {firstSummed, stock.end()}, combiner)});
  }

private:
  ir::Builder build_;
  std::map<std::tuple<size_t, uint64_t, ir::DomainId>, Expr> stock_;
};

} // namespace

Circuit shareCommonVertices(const Circuit& circuit) {
  Editor editor(circuit);
  Uses uses(editor.circuit);
  CostModel model(editor.build, uses);
  Canonicaliser canonicaliser(editor.build);
  std::set<TableId> asserted;
  for (const ir::Assertion& assertion : circuit.assertions)
    asserted.insert({assertion.difference, assertion.side});

  std::map<Exprs, TableId> firstWithForm;
  std::map<TableId, TableId> aliases;
  std::vector<TableId> kept;
  for (TableId id = 0; id < circuit.tables.size(); ++id) {
    const ir::Definition& table = circuit.tables[id];
    // A second reader would make a sparse vertex dense, and have a streamed one tabulated.
    bool sharable = ir::isComputed(table) && uses.isActive(id) && !asserted.contains(id) &&
                    !model.staysSparse(table.body) && !isStreamed(table.body);
    TableId first =
        sharable ? firstWithForm.emplace(canonicaliser.formOf(table, aliases), id).first->second : id;
    if (first == id)
      kept.push_back(id);
    else
      aliases[id] = first;
  }
  return aliases.empty() ? circuit : keepTables(circuit, kept, aliases);
}

} // namespace spc::passes
