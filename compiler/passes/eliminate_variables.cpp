#include "compiler/passes/inlining.h"
#include "compiler/passes/optimising.h"
#include "compiler/passes/sum_search.h"

namespace spc::passes {
namespace {

/// Visits readers before the tables that they read, so that a reader can take in a vertex that only
/// it reads, and order the two sums as one.
class Eliminator {
public:
  explicit Eliminator(const Circuit& circuit)
      : editor_(circuit), uses_(editor_.circuit), model_(editor_.build, uses_),
        writtenTables_(circuit.tables.size()) {}

  Circuit run() {
    for (TableId id = 0; id < writtenTables_; ++id)
      if (ir::isComputed(tables()[id]))
        pending_.push_back(id);
    while (!pending_.empty()) {
      TableId id = pending_.back();
      pending_.pop_back();
      visit(id);
    }
    return editor_.finish();
  }

private:
  std::vector<ir::Definition>& tables() { return editor_.circuit.tables; }

  Expr cheapest(Expr body) { return SumSearch(editor_.build, model_).cheapest(body); }

  void visit(TableId id) {
    constexpr double margin = 0.9;
    Expr body = tables()[id].body, alone = cheapest(body);
    for (TableId operand : absorbable(id)) {
      Expr merged = inlineTable(editor_.build, body, operand);
      if (merged == nullptr)
        continue;
      Expr together = cheapest(merged);
      double apart = model_.ofNested(alone) + model_.ofNested(cheapest(tables()[operand].body));
      if (model_.ofNested(together) < margin * apart) {
        uses_.retire(operand);
        pending_.push_back(id);
        replaceBody(id, together);
        return;
      }
    }
    if (alone != body)
      replaceBody(id, alone);
  }

  /// Leaves are left for inlineVertices: summing their variables apart would tabulate them.
  std::vector<TableId> absorbable(TableId reader) {
    constexpr size_t mostNodes = 48;
    auto isSmall = [&](Expr body) { return combinerSize(ir::summationOf(body).combiner) <= mostNodes; };
    Expr body = tables()[reader].body;
    if (!uses_.isActive(reader) || !isSmall(body))
      return {};
    std::vector<TableId> operands = ir::tablesUsed(body);
    std::erase_if(operands, [&](TableId id) {
      const ir::Definition& table = tables()[id];
      return id >= writtenTables_ || table.kind != ir::Kind::Vertex || !uses_.hasOneEdge(id) ||
             !isSmall(table.body) || (body->op != Op::Sum && table.body->op != Op::Sum);
    });
    return operands;
  }

  void replaceBody(TableId id, Expr nested) {
    bool active = uses_.isActive(id);
    if (active)
      uses_.retire(id);
    size_t firstNew = tables().size();
    std::unordered_map<Expr, Expr> reads;
    Expr body = flatten(id, nested, reads);
    tables()[id].body = body;
    if (active)
      uses_.enlist(id);
    for (TableId added = firstNew; added < tables().size(); ++added) {
      pending_.push_back(added);
      if (active)
        uses_.enlist(added);
    }
  }

  /// Makes a vertex of each nested Sum: one for each reader if it is sparse, so that it stays so.
  Expr flatten(TableId owner, Expr nested, std::unordered_map<Expr, Expr>& reads) {
    auto [summed, combiner] = ir::summationOf(nested);
    combiner = mapAtoms(editor_.build, combiner, [&](Expr atom) {
      if (atom->op != Op::Sum)
        return atom;
      if (reads.contains(atom) && !model_.isSparse(atom))
        return reads.at(atom);
      Expr body = flatten(owner, atom, reads);
      return reads[atom] = editor_.tabulate(body, owner);
    });
    return editor_.build.reduce(Op::Sum, summed, combiner);
  }

  Editor editor_;
  Uses uses_;
  CostModel model_;
  size_t writtenTables_;
  std::vector<TableId> pending_;
};

} // namespace

Circuit eliminateVariables(const Circuit& circuit) { return Eliminator(circuit).run(); }

} // namespace spc::passes
