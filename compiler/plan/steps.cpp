#include "compiler/plan/steps.h"

#include "compiler/plan/limits.h"
#include "compiler/plan/operands.h"

#include <algorithm>
#include <cmath>

namespace spc::plan {
namespace {

using abi::Delivery;

class PendingClaims {
public:
  /// `step` made the claim; a root has none.
  void add(const abi::Edge& edge, std::optional<size_t> step) {
    if (count_++ == 0) {
      step_ = step;
      common_ = edge.sources;
    }
    areAllPoints_ = areAllPoints_ && edge.links.empty();
    for (size_t bit = 0; bit < common_.size(); ++bit)
      if (common_[bit] != edge.sources[bit] ||
          (edge.sources[bit] >= 0 && count_ > 1 && (!step || step != step_)))
        common_[bit] = abi::Edge::linked;
  }

  bool empty() const { return count_ == 0; }
  bool isOnePoint() const { return count_ == 1 && areAllPoints_; }

  /// All but the leading bits on which the claims agree, such as those that number the copies of a
  /// circuit. Enough stay for a kernel call to pay.
  unsigned weightBits() const {
    constexpr unsigned leastBits = 6;
    unsigned bits = common_.size();
    while (bits > leastBits && common_[bits - 1] != abi::Edge::linked)
      --bits;
    return bits;
  }

private:
  unsigned count_ = 0;
  bool areAllPoints_ = true;
  std::optional<size_t> step_;
  std::vector<int8_t> common_;
};

class WalkPlanner {
public:
  WalkPlanner(const ir::Circuit& circuit, const Evaluation& evaluation, bool hides, FunctionSet& functions)
      : circuit_(circuit), evaluation_(evaluation), tables_(evaluation.plan.tables), hides_(hides),
        functions_(functions), claims_(tables_.size()) {
    for (ir::TableId id = 0; id < tables_.size(); ++id)
      isHidden_.push_back(
          (hides && isPrivateLeaf(circuit.tables[id])) ||
          std::ranges::any_of(tables_[id].needs, [&](abi::TableId need) { return isHidden_[need]; }));
  }

  Walk run() {
    for (const ir::Output& output : circuit_.outputs)
      claimRoot(output.table);
    for (const ir::Assertion& assertion : circuit_.assertions) {
      if (assertion.proved) {
        claimRoot(assertion.difference);
        walk_.plan.zeros.push_back(assertion.difference);
      }
    }
    for (auto id = static_cast<ir::TableId>(tables_.size()); id-- > 0;)
      if (!claims_[id].empty() && !isPrivateLeaf(circuit_.tables[id]))
        planTable(id);
    planTrees();
    return std::move(walk_);
  }

private:
  void claimRoot(ir::TableId id) { claims_[id].add(abi::Edge::identity(id, tables_[id].bits), std::nullopt); }

  void planTable(ir::TableId id) {
    const std::optional<VertexForm>& form = evaluation_.forms[id];
    bool isWeighted = !claims_[id].isOnePoint();
    std::vector<Delivery> deliveries;
    for (size_t index = 0; form && index < form->summand.operands.size(); ++index)
      deliveries.push_back(deliveryOf(form->summand.operands[index], form->isTransfer));
    bool reweighs = form && onlyReweighs(*form, deliveries);
    bool takesWeights = form && form->summand.summedBits == 0 && !form->isTransfer &&
                        !streams(*form, lowMask(form->summand.bits));
    if (!form || (isWeighted && !takesWeights && !reweighs)) {
      Delivery delivery = !form ? Delivery::Computed : isHidden_[id] ? Delivery::Hidden : Delivery::Sent;
      addStep(id, identityForm(id, tables_[id].bits, tables_[id].isExtension), isWeighted, {delivery},
              circuit_.tables[id]);
      isWeighted = false;
    }
    if (!form)
      return;
    for (size_t index = 0; index < deliveries.size(); ++index)
      if (const auto& edge = form->summand.operands[index].edge; deliveries[index] != Delivery::Computed)
        claims_[edge->table].add(*edge, walk_.plan.steps.size());
    if (!reweighs)
      return addStep(id, *form, isWeighted, std::move(deliveries), circuit_.tables[id]);
    double entries = std::exp2(form->summand.bits);
    walk_.costs.push_back({entries * static_cast<double>(deliveries.size() + 1), entries});
    walk_.plan.steps.push_back(
        {id, true, form->summand.bits, isHidden_[id], true, form->summand, std::move(deliveries)});
  }

  /// Whether the vertex is public factors times one table, read through a wiring table on all of its
  /// bits. The verifier must then visit every entry anyway, and can move the weights along by itself.
  static bool onlyReweighs(const VertexForm& form, const std::vector<Delivery>& deliveries) {
    const abi::Summand& summand = form.summand;
    bool isProduct = form.factorOperands().size() == deliveries.size() &&
                     form.combiner.nodes.size() + 1 == 2 * deliveries.size();
    if (!isProduct || summand.summedBits != 0 ||
        std::ranges::count(deliveries, Delivery::Computed) + 1 != std::ssize(deliveries))
      return false;
    auto claimed =
        std::ranges::find_if(deliveries, [](Delivery delivery) { return delivery != Delivery::Computed; });
    const std::vector<abi::Link>& links = summand.operands[claimed - deliveries.begin()].edge->links;
    return links.size() == 1 && links[0].kind == abi::Link::Kind::Gather && !links[0].automaton &&
           links[0].vertexMask == lowMask(summand.bits);
  }

  // The verifier reads a public leaf itself, unless the operand is much larger than the table.
  Delivery deliveryOf(const abi::Operand& operand, bool isTransfer) const {
    if (!operand.edge)
      return Delivery::Computed;
    abi::TableId table = operand.edge->table;
    bool isPublicLeaf = !evaluation_.forms[table] && !isPrivateLeaf(circuit_.tables[table]);
    if (isPublicLeaf && !isTransfer && std::popcount(operand.mask) <= std::max(tables_[table].bits + 1, 10))
      return Delivery::Computed;
    return isHidden_[table] ? Delivery::Hidden : Delivery::Sent;
  }

  void planTrees() {
    std::vector<ir::TableId> fresh, published;
    for (ir::TableId id = 0; id < tables_.size(); ++id)
      if (!claims_[id].empty() && isPrivateLeaf(circuit_.tables[id]))
        (circuit_.tables[id].kind == ir::Kind::Committed ? published : fresh).push_back(id);
    // Larger tables first, so that each starts at a multiple of its size.
    std::ranges::sort(fresh, {}, [&](ir::TableId id) { return std::pair(-tables_[id].bits, id); });
    if (!fresh.empty())
      addTree(fresh, false);
    for (ir::TableId id : published)
      addTree({id}, true);
  }

  void addTree(const std::vector<ir::TableId>& members, bool isPublished) {
    abi::Tree tree;
    uint64_t size = 0;
    for (ir::TableId id : members) {
      tree.tables.push_back({id, size});
      size += powerOfTwo(tables_[id].bits);
    }
    tree.bits = ceilLog2(size);
    tree.isPublished = isPublished;
    auto id = static_cast<abi::TableId>(tables_.size() + walk_.plan.trees.size());
    walk_.plan.trees.push_back(tree);
    addStep(id, identityForm(id, tree.bits, false), members.size() > 1 || !claims_[members[0]].isOnePoint(),
            {hides_ ? Delivery::Hidden : Delivery::Sent}, circuit_.tables[members[0]]);
  }

  /// Whether to keep each operand on its own bits, when the rounds are over `rounds`.
  static bool streams(const VertexForm& form, uint64_t rounds) {
    const abi::Summand& summand = form.summand;
    int bits = std::popcount(rounds), widestDense = 0;
    bool hasWideSparse = false;
    for (uint32_t index = 0; index < summand.operands.size(); ++index) {
      uint64_t mask = summand.operands[index].mask & rounds;
      if (std::ranges::count(summand.sparseFactors, index) == 0)
        widestDense = std::max(widestDense, std::popcount(mask));
      else
        hasWideSparse = hasWideSparse ||
                        std::ranges::count_if(summand.variables,
                                              [&](const abi::Variable& variable) {
                                                return (variable.mask() & mask) != 0;
                                              }) > 1 ||
                        std::popcount(mask) > 20;
    }
    if (hasWideSparse)
      return bits >= 8 && widestDense < bits;
    bool isLarge = bits + ceilLog2(summand.operands.size()) > 23;
    return summand.sparseFactors.empty() && widestDense + 4 <= bits && (isLarge || !summand.guards.empty());
  }

  void addStep(abi::TableId table, const VertexForm& form, bool isWeighted, std::vector<Delivery> deliveries,
               const ir::Definition& blamed) {
    // A tree's rows are combined by the challenges of its last rounds, so all of its bits get one.
    bool isTree = table >= tables_.size();
    uint8_t weightBits = !isWeighted ? 0 : isTree ? form.summand.bits : claims_[table].weightBits();
    abi::Step step{
        table, isWeighted,   weightBits,           std::ranges::count(deliveries, Delivery::Hidden) != 0,
        false, form.summand, std::move(deliveries)};
    for (unsigned bit = form.summand.bits; bit-- > 0;) {
      uint64_t degree = form.degreeIn(bit);
      if (degree <= 1 && (step.factoredMask() >> bit & 1) != 0 && !isTree)
        continue;
      if (degree >= mostRoundDegree)
        throw ir::CircuitError(blamed.location,
                               "'" + blamed.name + "' has degree " + std::to_string(degree) +
                                   " in one index, and the limit is " + std::to_string(mostRoundDegree - 1),
                               "name a part of it as a vertex");
      step.roundMask |= powerOfTwo(bit);
      step.degrees.push_back(std::max<uint32_t>(degree + (bit < weightBits ? 1 : 0), 1));
    }
    step.forwards = step.roundMask == 0 && !isWeighted && form.combiner.nodes.size() == 1 &&
                    form.combiner.nodes[0].op == Combiner::Op::Operand &&
                    step.deliveries[0] != Delivery::Computed;
    if (!step.forwards)
      planCheck(step, form.combiner);
    if (step.roundMask != 0) {
      step.isStreamed = !isWeighted && streams(form, step.roundMask);
      planKernels(step, form.combiner);
    }
    walk_.costs.push_back(costOf(step, form.combiner));
    refuseIfTooLarge(blamed, walk_.costs.back());
    walk_.plan.steps.push_back(std::move(step));
  }

  void planCheck(abi::Step& step, const Combiner& combiner) {
    CheckSpec spec{combiner};
    for (Delivery delivery : step.deliveries)
      spec.hiddenOperands.push_back(delivery == Delivery::Hidden ? 1 : 0);
    std::vector<bool> isHidden = combiner.reaches({spec.hiddenOperands.begin(), spec.hiddenOperands.end()});
    uint64_t products = std::ranges::count_if(combiner.nodes, [&](const Combiner::Node& node) {
      return node.op == Combiner::Op::Multiply && isHidden[node.a] && isHidden[node.b];
    });
    uint64_t coefficients = 0;
    for (uint32_t degree : step.degrees)
      coefficients += degree;
    uint64_t hidden = std::ranges::count(step.deliveries, Delivery::Hidden);
    // A product sends c, y and alpha, and takes pad entries for c, y and x.
    walk_.messages +=
        coefficients + hidden + std::ranges::count(step.deliveries, Delivery::Sent) + 3 * products;
    walk_.padEntries += (step.isHidden ? coefficients : 0) + hidden + 3 * products;
    walk_.hiddenProducts += products;
    step.check = functions_.add(std::move(spec), Caller::Both);
  }

  void planKernels(abi::Step& step, Combiner combiner) {
    const std::vector<abi::Operand>& operands = step.summand.operands;
    auto hasLanes = [&](uint32_t index) -> uint64_t {
      return (operands[index].mask & step.roundMask) != 0 ? 1 : 0;
    };
    auto [least, greatest] = degreeRange(combiner, hasLanes);
    uint64_t total = greatest + (step.isWeighted ? 1 : 0);
    step.isHomogeneous = least == greatest && total >= 2 &&
                         std::ranges::all_of(step.degrees, [&](uint32_t d) { return d == total; });
    step.usesExtensionPoints =
        circuit_.field.characteristic() <= std::ranges::max(step.degrees) - (step.isHomogeneous ? 1 : 0);

    if (step.hasWeights()) {
      uint32_t root = combiner.root();
      combiner.append(Combiner::Op::Multiply, root, combiner.append(Combiner::Op::Operand, operands.size()));
    }
    auto addKernel = [&](bool isFolded) {
      KernelSpec spec{combiner, {}, true};
      for (uint32_t index = 0; index < operands.size(); ++index) {
        bool isExtension = operands[index].isExtension || (operands[index].mask & ~step.roundMask) != 0;
        if (hasLanes(index) != 0)
          spec.arguments.push_back({isExtension || isFolded});
        else
          spec.arguments.push_back({isExtension, KernelSpec::Access::Fixed});
      }
      if (step.hasWeights())
        spec.arguments.push_back({true});
      return functions_.add(std::move(spec), Caller::ProverOnly);
    };
    step.firstKernel = addKernel(step.usesExtensionPoints);
    step.laterKernel = addKernel(true);
  }

  Cost costOf(const abi::Step& step, const Combiner& combiner) const {
    const abi::Summand& summand = step.summand;
    Cost cost;
    if (step.forwards)
      return cost;
    double points = step.isStreamed ? joinedPoints(summand, step.roundMask, evaluation_.costs)
                                    : std::exp2(std::popcount(step.roundMask));
    for (const abi::Operand& operand : summand.operands) {
      double entries = std::exp2(std::popcount(operand.mask)),
             kept = std::exp2(std::popcount(operand.mask & step.roundMask));
      if (operand.edge && operand.edge->table < tables_.size() && tables_[operand.edge->table].isSparse)
        entries = std::min(entries, evaluation_.costs[operand.edge->table].entries);
      cost.work += entries;
      cost.entries = std::max(cost.entries, step.isStreamed ? std::min(kept, entries) : points);
    }
    if (step.roundMask != 0) {
      double passes =
          step.isStreamed && !summand.sparseFactors.empty() ? static_cast<double>(step.degrees.size()) : 1;
      cost.work +=
          points * passes * std::ranges::max(step.degrees) * static_cast<double>(combiner.nodes.size());
    }
    return cost;
  }

  const ir::Circuit& circuit_;
  const Evaluation& evaluation_;
  const std::vector<abi::TablePlan>& tables_;
  bool hides_;
  FunctionSet& functions_;
  std::vector<PendingClaims> claims_;
  std::vector<bool> isHidden_;
  Walk walk_;
};

} // namespace

Walk planWalk(const ir::Circuit& circuit, const Evaluation& evaluation, bool hides, FunctionSet& functions) {
  return WalkPlanner(circuit, evaluation, hides, functions).run();
}

} // namespace spc::plan
