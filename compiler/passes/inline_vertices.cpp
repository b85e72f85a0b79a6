#include "compiler/passes/cost_model.h"
#include "compiler/passes/inlining.h"
#include "compiler/passes/optimising.h"

#include <algorithm>

namespace spc::passes {
namespace {

class VertexInliner {
public:
  explicit VertexInliner(const Circuit& circuit)
      : editor_(circuit), tables_(editor_.circuit.tables), uses_(editor_.circuit),
        model_(editor_.build, uses_) {
    for (const ir::Definition& table : tables_)
      sizes_.push_back(ir::isComputed(table) ? sizeOf(table.body) : 0);
  }

  Circuit run() {
    for (TableId id = 0; id < tables_.size(); ++id) {
      if (!ir::isComputed(tables_[id]) || tables_[id].body->op == Op::Sum || !uses_.isActive(id) ||
          uses_.isRoot(id))
        continue;
      Bodies bodies = isLeafReadOnce(id) ? inlined(id) : inlinedIfCheaper(id);
      for (auto [reader, body] : bodies) {
        uses_.retire(reader);
        tables_[reader].body = body;
        sizes_[reader] = sizeOf(body);
        uses_.enlist(reader);
      }
      if (uses_.readers(id).empty())
        uses_.retire(id);
    }
    return std::move(editor_.circuit);
  }

private:
  using Bodies = std::map<TableId, Expr>;

  static size_t sizeOf(Expr body) { return combinerSize(ir::summationOf(body).combiner); }

  /// Then the reader evaluates it no more often than a table would, and needs no memory for it.
  bool isLeafReadOnce(TableId id) const {
    constexpr size_t largestReader = 4096;
    const ir::Definition& leaf = tables_[id];
    if (!uses_.hasOneEdge(id) || (leaf.kind != ir::Kind::Leaf && !isStreamed(leaf.body)))
      return false;
    TableId reader = uses_.readers(id).begin()->first;
    double readerSpace =
        spaceOf(tables_[reader].indices) * spaceOf(ir::summationOf(tables_[reader].body).summed);
    return sizes_[reader] <= largestReader && readerSpace <= spaceOf(leaf.indices);
  }

  /// The new body of every reader but hints, or of none.
  Bodies inlined(TableId id) const {
    Bodies bodies;
    for (auto [reader, edges] : uses_.readers(id)) {
      if (!ir::isComputed(tables_[reader]))
        continue;
      bodies[reader] = inlineTable(editor_.build, tables_[reader].body, id);
      if (bodies[reader] == nullptr)
        return {};
    }
    return bodies;
  }

  Bodies inlinedIfCheaper(TableId id) {
    constexpr size_t largestCombiner = 128;
    constexpr uint64_t highestDegree = 4;
    unsigned claims = 0;
    bool hintReadsIt = false;
    for (auto [reader, edges] : uses_.readers(id)) {
      if (!ir::isComputed(tables_[reader]))
        hintReadsIt = true;
      else if (sizes_[reader] + edges * sizes_[id] > largestCombiner)
        return {};
      else
        claims += edges;
    }
    Cost own = model_.ofVertex(tables_[id].body);
    double before = own.prove + (hintReadsIt ? 0 : own.evaluate), after = 0;
    if (claims > 1)
      before += CostModel::ofMergingClaims(tables_[id]);
    Bodies bodies = inlined(id);
    for (auto [reader, body] : bodies) {
      Expr old = tables_[reader].body;
      if (peakDegree(ir::summationOf(body).combiner) >
          std::max(highestDegree, peakDegree(ir::summationOf(old).combiner)))
        return {};
      before += model_.ofVertex(old).total();
      after += model_.ofVertex(body).total();
    }
    return after <= before ? bodies : Bodies{};
  }

  Editor editor_;
  std::vector<ir::Definition>& tables_;
  Uses uses_;
  CostModel model_;
  std::vector<size_t> sizes_;
};

} // namespace

Circuit inlineVertices(const Circuit& circuit) { return VertexInliner(circuit).run(); }

} // namespace spc::passes
