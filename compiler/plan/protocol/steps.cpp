#include "compiler/plan/protocol/steps.h"

#include "compiler/plan/forms/limits.h"
#include "compiler/plan/forms/operands.h"
#include "compiler/plan/protocol/fraction_sums.h"
#include "compiler/plan/protocol/messages.h"
#include "compiler/plan/protocol/stacks.h"
#include "compiler/plan/protocol/thin_vertices.h"
#include "compiler/plan/protocol/waves.h"

#include <algorithm>

namespace spc::plan {
namespace {

using abi::Delivery;

/// The verifier evaluates an operand on a public table itself, unless that would more than double the work of
/// reading the table. Up to 2^this entries it always does.
constexpr int alwaysComputedBits = 10;

/// Over GF(2), a weight takes 2^7 times the room of an entry. So merged weights on more bits than this must
/// be that much shorter than their table. Or else they cover all of it, and the prover takes them apart.
constexpr unsigned mostWeightBitsOnBits = 13, wordPlaceBits = 7;

/// Whether the vertex is public factors f times one table t, read through a wiring table e on all of its
/// bits. A claim on it is then already a claim on t:
///
///     sum over x of w(x) f(x) t(e(x))  =  sum over y of (sum over x with e(x) = y of w(x) f(x)) t(y).
///
/// The verifier must visit every entry of e anyway, so it moves the weights along by itself.
bool onlyReweighs(const VertexForm& form, const std::vector<Delivery>& deliveries) {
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

class WalkPlanner {
public:
  WalkPlanner(const ir::Circuit& circuit, const CircuitForms& forms, bool hides, bool shares,
              FunctionSet& functions)
      : circuit_(circuit), forms_(forms), hides_(hides), shares_(shares), functions_(functions),
        claims_(forms.size()), claimsToCome_(forms.size()), isThin_(thinVertices(circuit, forms)),
        ready_(forms, shares) {
    walk_.plan.sharesSteps = shares;
    for (ir::TableId id = 0; id < forms.size(); ++id)
      isHidden_.push_back(
          (hides && isPrivateLeaf(circuit.tables[id])) ||
          std::ranges::any_of(forms[id].needs, [&](ir::TableId need) { return isHidden_[need]; }));
  }

  Walk run() {
    for (const ir::Output& output : circuit_.outputs)
      claimRoot(output.table);
    for (const ir::Assertion& assertion : circuit_.assertions) {
      if (assertion.proved) {
        claimRoot(assertion.difference);
        walk_.plan.zeros.push_back(assertion.difference);
        if (!assertion.fractions.empty())
          addFractionSum(planFractionSum(circuit_, forms_, assertion, isHidden_));
      }
    }
    for (auto id = static_cast<ir::TableId>(forms_.size()); id-- > 0;) {
      if (claims_[id].count() + claimsToCome_[id] == 0)
        continue;
      if (forms_[id].vertex)
        for (const abi::Operand& operand : forms_[id].vertex->summand.operands)
          if (deliveryOf(operand, forms_[id].vertex->isTransfer) != Delivery::Computed)
            ++claimsToCome_[operand.edge->table];
      offer(id);
    }
    for (std::vector<ReadyStep> wave = ready_.nextWave(); !wave.empty(); wave = ready_.nextWave())
      addWave(std::move(wave));
    planTrees();
    formStacks(walk_, forms_.size());
    countMessages(walk_, forms_.words.base.bits());
    return std::move(walk_);
  }

private:
  /// The claims that a step starts from.
  struct Start {
    uint64_t claims = 1;
    bool isWeighted = false;
    unsigned weightBits = 0;
  };

  NamedPoint freshPoint(unsigned bits) {
    NamedPoint point(bits);
    for (Coordinate& coordinate : point)
      coordinate = unnamed_++;
    return point;
  }

  void claimRoot(ir::TableId id) {
    unsigned bits = forms_[id].bits;
    if (!shares_)
      rootPoint_.clear();
    while (rootPoint_.size() < bits)
      rootPoint_.push_back(unnamed_++);
    claims_[id].add(abi::Edge::identity(id, bits), rootPoint_);
  }

  /// It leaves a claim at a point on each of its tables.
  void addFractionSum(abi::FractionSum sum) {
    NamedPoint point = freshPoint(sum.bits);
    for (const abi::FractionSum::Operand& operand : sum.operands)
      claims_[operand.edge.table].add(operand.edge, point);
    walk_.plan.fractionSums.push_back(std::move(sum));
  }

  bool needsWeights(const PendingClaims& claims) const {
    return !claims.areAtOnePoint() || (claims.count() > 1 && !shares_);
  }

  Start startOf(ir::TableId id) const {
    const PendingClaims& claims = claims_[id];
    unsigned bits = needsWeights(claims) ? claims.weightBits() : 0;
    if (forms_.packsBits() && copiesPrivateTable(id) && forms_[id].bits > mostWeightBitsOnBits &&
        !isMerged_[id])
      bits = std::max(bits, mostWeightBitsOnBits);
    else if (!needsWeights(claims))
      return {claims.count()};
    bool isTooLong =
        forms_.packsBits() && bits > mostWeightBitsOnBits && bits + wordPlaceBits > forms_[id].bits;
    return {claims.count(), true, isTooLong ? forms_[id].bits : bits};
  }

  /// Weights over E would cost packed bits their first rounds, unless those are so few, or the vertex has
  /// none.
  bool weightsSuitBits(const VertexForm& form, const Start& start) const {
    if (!forms_.packsBits() || form.summand.bits <= mostWeightBitsOnBits)
      return true;
    for (unsigned bit = start.weightBits; bit < form.summand.bits; ++bit)
      if (form.degreeIn(bit) > 1)
        return false;
    return start.weightBits <= mostWeightBitsOnBits;
  }

  /// Plans the table's next step, if it has all its claims.
  void offer(ir::TableId id) {
    if (claimsToCome_[id] != 0 || isPrivateLeaf(circuit_.tables[id]))
      return;
    ReadyStep ready =
        forms_[id].vertex ? vertexStep(id, *forms_[id].vertex) : mergeStep(id, Delivery::Computed);
    PendingClaims claims = std::exchange(claims_[id], {});
    const abi::Step& step = ready.step;
    ready.point = freshPoint(step.summand.bits);
    if (shares_)
      for (unsigned bit : bitPositions(step.factoredMask()))
        ready.point[bit] = claims.common()[bit - step.summand.summedBits];
    isMerged_[id] = true;
    if (forms_[id].vertex && step.onlyMerges())
      ++claimsToCome_[id];
    ready_.add(std::move(ready), forms_.packsBits() && copiesPrivateTable(id));
  }

  /// Such vertices go together, and all have rounds on their lowest bits. So they end with the same
  /// coordinates there, and their tree's weights are a single product.
  bool copiesPrivateTable(ir::TableId id) const {
    ir::Expr body = circuit_.tables[id].body;
    return forms_[id].vertex && body->op == ir::Op::Read && isPrivateLeaf(circuit_.tables[body->id]);
  }

  /// A sumcheck on sum over x of w(x) t(x), which leaves the value of t at a point.
  ReadyStep mergeStep(ir::TableId id, Delivery delivery) const {
    return sumcheck(id, identityForm(id, forms_[id].bits, forms_[id].isExtension), startOf(id), {delivery});
  }

  ReadyStep vertexStep(ir::TableId id, const VertexForm& form) const {
    std::vector<Delivery> deliveries;
    deliveries.reserve(form.summand.operands.size());
    for (const abi::Operand& operand : form.summand.operands)
      deliveries.push_back(deliveryOf(operand, form.isTransfer));
    Start start = startOf(id);
    if (onlyReweighs(form, deliveries))
      return {.step = {.table = id,
                       .isWeighted = true,
                       .weightBits = form.summand.bits,
                       .isHidden = isHidden_[id],
                       .forwards = true,
                       .summand = form.summand,
                       .deliveries = std::move(deliveries)},
              .combiner = form.combiner,
              .claims = start.claims};
    // With sums, the weights would raise the degree in every free bit, and so give each a round over the
    // whole box. Merging first is cheaper, and a transfer can pass on nothing but one claim at a point.
    bool takesWeights =
        form.summand.summedBits == 0 && !form.isTransfer && !isThin_[id] && weightsSuitBits(form, start);
    if ((start.isWeighted && !takesWeights) || (form.isTransfer && start.claims > 1))
      return mergeStep(id, isHidden_[id] ? Delivery::Hidden : Delivery::Sent);
    return sumcheck(id, form, start, std::move(deliveries));
  }

  Delivery deliveryOf(const abi::Operand& operand, bool isTransfer) const {
    if (!operand.edge)
      return Delivery::Computed;
    abi::TableId table = operand.edge->table;
    bool isPublicLeaf = !forms_[table].vertex && !isPrivateLeaf(circuit_.tables[table]);
    int affordableBits = std::max(static_cast<int>(forms_[table].bits) + 1, alwaysComputedBits);
    if (isPublicLeaf && !isTransfer && std::popcount(operand.mask) <= affordableBits)
      return Delivery::Computed;
    return isHidden_[table] ? Delivery::Hidden : Delivery::Sent;
  }

  /// Witnesses and hints share one tree. A committed table has the tree that was published for it.
  void planTrees() {
    std::vector<ir::TableId> fresh, published;
    for (ir::TableId id = 0; id < forms_.size(); ++id)
      if (claims_[id].count() != 0 && isPrivateLeaf(circuit_.tables[id]))
        (circuit_.tables[id].kind == ir::Kind::Committed ? published : fresh).push_back(id);
    // Larger tables first, so that each starts at a multiple of its size.
    std::ranges::sort(fresh, {},
                      [&](ir::TableId id) { return std::pair(-static_cast<int>(forms_[id].bits), id); });
    if (!fresh.empty())
      addTree(fresh, false);
    for (ir::TableId id : published)
      addTree({id}, true);
  }

  void addTree(const std::vector<ir::TableId>& members, bool isPublished) {
    abi::Tree tree{.isPublished = isPublished};
    uint64_t size = 0, claims = 0;
    for (ir::TableId id : members) {
      tree.tables.push_back({.table = id, .offset = size});
      size += powerOfTwo(forms_[id].bits);
      claims += claims_[id].count();
    }
    tree.bits = ceilLog2(size);
    tree.isPacked = forms_.words.subfield.has_value();
    tree.slotBits = std::min<unsigned>(tree.bits, forms_.words.packingBits());
    auto id = static_cast<abi::TableId>(forms_.size() + walk_.plan.trees.size());
    walk_.plan.trees.push_back(tree);
    bool isOnePoint = members.size() == 1 && !needsWeights(claims_[members[0]]);
    ReadyStep ready = sumcheck(id, identityForm(id, tree.bits, false),
                               isOnePoint ? Start{claims} : Start{claims, true, tree.bits},
                               {hides_ ? Delivery::Hidden : Delivery::Sent});
    ready.point = freshPoint(tree.bits);
    addWave({std::move(ready)});
  }

  ReadyStep sumcheck(abi::TableId table, const VertexForm& form, Start start,
                     std::vector<Delivery> deliveries) const {
    abi::Step step{.table = table,
                   .isWeighted = start.isWeighted,
                   .weightBits = static_cast<uint8_t>(start.weightBits),
                   .isHidden = std::ranges::count(deliveries, Delivery::Hidden) != 0,
                   .summand = form.summand,
                   .deliveries = std::move(deliveries)};
    bool isTree = table >= forms_.size();
    for (unsigned bit = form.summand.bits; bit-- > 0;) {
      // If f is linear in x, then the sum over x of eq(z, x) f(x) is f(z), and the bit needs no round. But a
      // tree's rows are combined by the challenges of its last rounds, so all of its bits get one.
      uint64_t degree = form.degreeIn(bit);
      if (degree <= 1 && (step.factoredMask() >> bit & 1) != 0 && !isTree)
        continue;
      if (degree >= mostRoundDegree) {
        const ir::Definition& blamed = circuit_.tables[table];
        throw ir::CircuitError(blamed.location,
                               "'" + blamed.name + "' has degree " + std::to_string(degree) +
                                   " in one index, and the limit is " + std::to_string(mostRoundDegree - 1),
                               "name a part of it as a vertex");
      }
      step.roundMask |= powerOfTwo(bit);
      step.degrees.push_back(std::max<uint32_t>(degree + (bit < step.weightBits ? 1 : 0), 1));
    }
    // A copy's value at the point is its operand's, so the prover has nothing to say.
    step.forwards = step.roundMask == 0 && !step.isWeighted && start.claims == 1 &&
                    form.combiner.nodes.size() == 1 && form.combiner.nodes[0].op == Combiner::Op::Operand &&
                    step.deliveries[0] != Delivery::Computed;
    return {.step = std::move(step), .combiner = form.combiner, .claims = start.claims};
  }

  void addWave(std::vector<ReadyStep> steps) {
    abi::Wave& wave = walk_.plan.waves.emplace_back();
    wave.firstStep = walk_.plan.steps.size();
    wave.endStep = wave.firstStep + steps.size();
    shareRounds(steps, wave, unnamed_);
    for (auto& [step, combiner, claims, point] : steps) {
      wave.isHidden = wave.isHidden || step.isHidden;
      if (step.table < forms_.size())
        passClaims(step, point);
      walk_.checks.push_back(step.forwards ? HiddenCheck{} : planCheck(step, combiner));
      walk_.equations.push_back(claims);
      walk_.combiners.push_back(std::move(combiner));
      walk_.plan.steps.push_back(std::move(step));
    }
  }

  void passClaims(const abi::Step& step, const NamedPoint& point) {
    for (size_t index = 0; index < step.deliveries.size(); ++index) {
      if (step.deliveries[index] == Delivery::Computed)
        continue;
      const abi::Edge& edge = *step.summand.operands[index].edge;
      claims_[edge.table].add(edge, point);
      --claimsToCome_[edge.table];
      offer(edge.table);
    }
  }

  HiddenCheck planCheck(abi::Step& step, const Combiner& combiner) {
    CheckSpec spec{.combiner = combiner};
    for (Delivery delivery : step.deliveries)
      spec.hiddenOperands.push_back(delivery == Delivery::Hidden ? 1 : 0);
    HiddenCheck check = hiddenCheckOf(spec);
    step.check = functions_.add(std::move(spec), Caller::Both, 1);
    return check;
  }

  const ir::Circuit& circuit_;
  const CircuitForms& forms_;
  bool hides_, shares_;
  FunctionSet& functions_;
  /// By table.
  std::vector<PendingClaims> claims_;
  std::vector<uint64_t> claimsToCome_;
  std::vector<bool> isThin_, isHidden_;
  /// Whether it has had a step.
  std::vector<bool> isMerged_ = std::vector<bool>(forms_.size());
  ReadySteps ready_;
  NamedPoint rootPoint_;
  Coordinate unnamed_ = 0;
  Walk walk_;
};

} // namespace

Walk planWalk(const ir::Circuit& circuit, const CircuitForms& forms, bool hides,
              const abi::ProofVersion& version, FunctionSet& functions) {
  return WalkPlanner(circuit, forms, hides, version.has(abi::decisions::sharedSteps), functions).run();
}

const ir::Definition& definitionOf(const ir::Circuit& circuit, const abi::ArgumentPlan& plan,
                                   abi::TableId id) {
  size_t tables = circuit.tables.size();
  return circuit.tables[id < tables ? id : plan.trees[id - tables].tables[0].table];
}

} // namespace spc::plan
