#include "compiler/plan/protocol/thin_vertices.h"

#include "compiler/ir/analysis.h"

#include <algorithm>

namespace spc::plan {
namespace {

/// A sparse input counts as this many entries for each index of its longest axis.
constexpr double entriesPerIndex = 8;
/// A product of sparse tables counts as sparse if it fills less than one entry in this many.
constexpr double leastSparsity = 4;
/// A sparse factor makes a box of at least 2^8 points thin, unless it is a vector of up to 2^20 entries.
constexpr int leastSparseBoxBits = 8, mostPlainVectorBits = 20;
/// Dense operands must be 2^4 times smaller than the box. Then 2^23 operand values, over all points, make it
/// thin.
constexpr int leastMarginBits = 4, mostOperandValueBits = 23;
/// So does a factor that can rule points out, in a box of at least 2^12 points, if every operand and that
/// factor have at most 2^12 entries and are 2^6 times smaller than the box.
constexpr int smallFactorBits = 12, smallFactorMarginBits = 6;

double pointsIn(uint64_t mask) { return static_cast<double>(powerOfTwo(std::popcount(mask))); }

struct Readers {
  unsigned count = 0;
  /// Each multiplies its whole combiner by the table.
  bool areProducts = true;
  /// An output, an assert, a hint or a link, all of which count as reading the zeros too.
  bool needEveryEntry = false;
};

std::vector<Readers> readersOf(const ir::Circuit& circuit, const CircuitForms& forms) {
  std::vector<Readers> readers(forms.size());
  for (const ir::Output& output : circuit.outputs)
    readers[output.table].needEveryEntry = true;
  for (const ir::Assertion& assertion : circuit.assertions) {
    readers[assertion.difference].needEveryEntry = true;
    for (ir::TableId id : ir::fractionTables(assertion))
      readers[id].needEveryEntry = true;
    if (assertion.checked)
      readers[assertion.side].needEveryEntry = true;
  }
  for (ir::TableId id = 0; id < forms.size(); ++id) {
    if (circuit.tables[id].kind == ir::Kind::Hint)
      for (ir::TableId read : forms[id].needs)
        readers[read].needEveryEntry = true;
    if (!forms[id].vertex)
      continue;
    const std::vector<abi::Operand>& operands = forms[id].vertex->summand.operands;
    std::vector<bool> isFactor(operands.size());
    for (uint32_t factor : forms[id].vertex->factorOperands())
      isFactor[factor] = true;
    for (uint32_t index = 0; index < operands.size(); ++index) {
      if (const std::optional<abi::Edge>& edge = operands[index].edge) {
        Readers& own = readers[edge->table];
        own = {own.count + 1, own.areProducts && isFactor[index], own.needEveryEntry || !edge->links.empty()};
      }
    }
  }
  return readers;
}

/// Whether some factor of the combiner is a small expression, and not a lone operand.
bool hasSmallFactor(const VertexForm& form) {
  const abi::Summand& summand = form.summand;
  auto isSmall = [&](uint64_t mask) {
    return std::popcount(mask) <= std::min(smallFactorBits, summand.bits - smallFactorMarginBits);
  };
  if (summand.bits < smallFactorBits || !std::ranges::all_of(summand.operands, isSmall, &abi::Operand::mask))
    return false;
  std::vector<uint64_t> masks;
  masks.reserve(form.combiner.nodes.size());
  for (const Combiner::Node& node : form.combiner.nodes)
    masks.push_back(node.op == Combiner::Op::Operand ? summand.operands[node.a].mask
                    : node.isLeaf()                  ? 0
                                                     : masks[node.a] | masks[node.b]);
  return std::ranges::any_of(factorNodes(form.combiner), [&](uint32_t factor) {
    return !form.combiner.nodes[factor].isLeaf() && masks[factor] != 0 && isSmall(masks[factor]);
  });
}

bool isThin(const VertexForm& form, const std::vector<uint32_t>& sparseFactors) {
  const abi::Summand& summand = form.summand;
  int widestDense = 0;
  for (uint32_t index = 0; index < summand.operands.size(); ++index)
    if (std::ranges::count(sparseFactors, index) == 0)
      widestDense = std::max(widestDense, std::popcount(summand.operands[index].mask));
  if (sparseFactors.empty())
    return widestDense + leastMarginBits <= summand.bits &&
           (std::cmp_greater(summand.bits + ceilLog2(summand.operands.size()), mostOperandValueBits) ||
            hasSmallFactor(form));
  return summand.bits >= leastSparseBoxBits && widestDense < summand.bits &&
         std::ranges::any_of(
             sparseFactors,
             [&](uint32_t factor) {
               uint64_t mask = summand.operands[factor].mask;
               return summand.variablesIn(mask) > 1 || std::popcount(mask) > mostPlainVectorBits;
             });
}

} // namespace

std::vector<bool> thinVertices(const ir::Circuit& circuit, const CircuitForms& forms) {
  std::vector<Readers> readers = readersOf(circuit, forms);
  // For each table that counts as sparse, how many entries it is taken to have.
  std::vector<std::optional<double>> sparseEntries(forms.size());
  std::vector<bool> thin(forms.size());
  for (ir::TableId id = 0; id < forms.size(); ++id) {
    const ir::Definition& table = circuit.tables[id];
    double allEntries = pointsIn(lowMask(forms[id].bits));
    if (table.kind == ir::Kind::Input && table.sparse && table.indexBound == 0 && !table.axes.empty() &&
        !readers[id].needEveryEntry) {
      auto longest = static_cast<double>(std::ranges::max(table.axes, {}, &ir::Axis::size).size);
      sparseEntries[id] = std::min(allEntries, entriesPerIndex * longest);
    }
    if (!forms[id].vertex)
      continue;

    // Sparse factors count as independent, so their densities multiply.
    const VertexForm& form = *forms[id].vertex;
    std::vector<uint32_t> sparseFactors;
    double points = pointsIn(lowMask(form.summand.bits));
    for (uint32_t factor : form.factorOperands()) {
      const abi::Operand& operand = form.summand.operands[factor];
      if (operand.edge && sparseEntries[operand.edge->table]) {
        sparseFactors.push_back(factor);
        points *= std::min(1.0, *sparseEntries[operand.edge->table] / pointsIn(operand.mask));
      }
    }
    points = std::max(points, 1.0);
    if (!sparseFactors.empty() && readers[id].count == 1 && readers[id].areProducts &&
        !readers[id].needEveryEntry && leastSparsity * points < allEntries)
      sparseEntries[id] = points;
    thin[id] = isThin(form, sparseFactors);
  }
  return thin;
}

} // namespace spc::plan
