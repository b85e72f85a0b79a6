#include "compiler/plan/protocol/steps.h"

#include "compiler/plan/forms/limits.h"
#include "compiler/plan/forms/operands.h"
#include "compiler/plan/protocol/fraction_sums.h"
#include "compiler/plan/protocol/thin_vertices.h"

#include <algorithm>

namespace spc::plan {
namespace {

using abi::Delivery;

/// Weights cover at least this many bits: on fewer, calling a kernel costs the prover more than its work.
constexpr unsigned leastWeightBits = 6;
/// The verifier evaluates an operand on a public table itself, unless that would more than double the work of
/// reading the table. Up to 2^this entries it always does.
constexpr int alwaysComputedBits = 10;
/// A product of hidden values sends c, y and alpha, and takes pad entries for c, y and x.
constexpr uint64_t perProduct = 3;

/// What the planner knows of the claims that have reached one table.
class PendingClaims {
public:
  /// `step` made the claim; a root has none.
  void add(const abi::Edge& edge, std::optional<size_t> step) {
    if (count_++ == 0) {
      step_ = step;
      common_ = edge.sources;
    }
    areAllPoints_ = areAllPoints_ && edge.links.empty();
    // Claims agree on a bit if all fix it to one constant, or copy it from one bit of one step's point.
    for (size_t bit = 0; bit < common_.size(); ++bit)
      if (common_[bit] != edge.sources[bit] ||
          (edge.sources[bit] >= 0 && count_ > 1 && (!step || step != step_)))
        common_[bit] = abi::Edge::linked;
  }

  uint64_t count() const { return count_; }
  /// The weights are then an equality polynomial, and need no table.
  bool isOnePoint() const { return count_ == 1 && areAllPoints_; }

  /// The low bits that the merged weights cover. On the leading bits, such as those that number the copies of
  /// a circuit, all the claims agree, so one equality polynomial factors out of their sum.
  unsigned weightBits() const {
    unsigned bits = common_.size();
    while (bits > leastWeightBits && common_[bits - 1] != abi::Edge::linked)
      --bits;
    return bits;
  }

private:
  uint64_t count_ = 0;
  bool areAllPoints_ = true;
  std::optional<size_t> step_;
  /// For each bit, the source on which the claims agree, or `linked` if there is none.
  std::vector<int8_t> common_;
};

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
  WalkPlanner(const ir::Circuit& circuit, const CircuitForms& forms, bool hides, FunctionSet& functions)
      : circuit_(circuit), forms_(forms), hides_(hides), functions_(functions), claims_(forms.size()),
        isThin_(thinVertices(circuit, forms)) {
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
      if (claims_[id].count() == 0 || isPrivateLeaf(circuit_.tables[id]))
        continue;
      if (forms_[id].vertex)
        planVertex(id, *forms_[id].vertex);
      else
        addMerge(id, Delivery::Computed);
    }
    planTrees();
    return std::move(walk_);
  }

private:
  /// The claims that a step starts from.
  struct Start {
    uint64_t claims = 1;
    bool isWeighted = false;
    unsigned weightBits = 0;
  };

  void claimRoot(ir::TableId id) { claims_[id].add(abi::Edge::identity(id, forms_[id].bits), std::nullopt); }

  /// It leaves a claim at a point on each of its tables.
  void addFractionSum(abi::FractionSum sum) {
    uint64_t said = 0;
    for (unsigned rounds = 0; rounds < sum.bits; ++rounds)
      said += rounds * fractionRoundDegree + valuesPerFractionLevel +
              (sum.isHidden ? productsPerFractionLevel * perProduct : 0);
    walk_.messages += said + sum.operands.size();
    walk_.padEntries += sum.isHidden ? said : 0;
    for (const abi::FractionSum::Operand& operand : sum.operands) {
      claims_[operand.edge.table].add(operand.edge, std::nullopt);
      walk_.padEntries += operand.delivery == Delivery::Hidden ? 1 : 0;
    }
    walk_.plan.fractionSums.push_back(std::move(sum));
  }

  Start startOf(ir::TableId id) const {
    const PendingClaims& claims = claims_[id];
    return claims.isOnePoint() ? Start{} : Start{claims.count(), true, claims.weightBits()};
  }

  /// A sumcheck on sum over x of w(x) t(x), which leaves the value of t at a point.
  void addMerge(ir::TableId id, Delivery delivery) {
    addSumcheck(id, identityForm(id, forms_[id].bits, forms_[id].isExtension), startOf(id), {delivery});
  }

  void planVertex(ir::TableId id, const VertexForm& form) {
    std::vector<Delivery> deliveries;
    deliveries.reserve(form.summand.operands.size());
    for (const abi::Operand& operand : form.summand.operands)
      deliveries.push_back(deliveryOf(operand, form.isTransfer));
    bool reweighs = onlyReweighs(form, deliveries);
    // With sums, the weights would raise the degree in every free bit, and so give each a round over the
    // whole box. Merging first is cheaper, and a transfer can pass on nothing but a claim at a point.
    bool takesWeights = form.summand.summedBits == 0 && !form.isTransfer && !isThin_[id];
    Start start = startOf(id);
    if (start.isWeighted && !takesWeights && !reweighs) {
      addMerge(id, isHidden_[id] ? Delivery::Hidden : Delivery::Sent);
      start = {};
    }

    for (size_t index = 0; index < deliveries.size(); ++index)
      if (const auto& edge = form.summand.operands[index].edge; deliveries[index] != Delivery::Computed)
        claims_[edge->table].add(*edge, walk_.plan.steps.size());
    if (!reweighs)
      return addSumcheck(id, form, start, std::move(deliveries));
    append({.table = id,
            .isWeighted = true,
            .weightBits = form.summand.bits,
            .isHidden = isHidden_[id],
            .forwards = true,
            .summand = form.summand,
            .deliveries = std::move(deliveries)},
           form.combiner, start.claims);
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
    auto id = static_cast<abi::TableId>(forms_.size() + walk_.plan.trees.size());
    walk_.plan.trees.push_back(tree);
    bool isOnePoint = members.size() == 1 && claims_[members[0]].isOnePoint();
    addSumcheck(id, identityForm(id, tree.bits, false), isOnePoint ? Start{} : Start{claims, true, tree.bits},
                {hides_ ? Delivery::Hidden : Delivery::Sent});
  }

  void addSumcheck(abi::TableId table, const VertexForm& form, Start start,
                   std::vector<Delivery> deliveries) {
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
    step.forwards = step.roundMask == 0 && !step.isWeighted && form.combiner.nodes.size() == 1 &&
                    form.combiner.nodes[0].op == Combiner::Op::Operand &&
                    step.deliveries[0] != Delivery::Computed;
    append(std::move(step), form.combiner, start.claims);
  }

  void append(abi::Step step, const Combiner& combiner, uint64_t claims) {
    walk_.hiddenProducts.push_back(step.forwards ? 0 : planCheck(step, combiner));
    walk_.claims.push_back(claims);
    walk_.combiners.push_back(combiner);
    walk_.plan.steps.push_back(std::move(step));
  }

  /// Counts the step's messages too, and returns its hidden products.
  uint64_t planCheck(abi::Step& step, const Combiner& combiner) {
    CheckSpec spec{.combiner = combiner};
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
    walk_.messages +=
        coefficients + hidden + std::ranges::count(step.deliveries, Delivery::Sent) + perProduct * products;
    walk_.padEntries += (step.isHidden ? coefficients : 0) + hidden + perProduct * products;
    step.check = functions_.add(std::move(spec), Caller::Both, 1);
    return products;
  }

  const ir::Circuit& circuit_;
  const CircuitForms& forms_;
  bool hides_;
  FunctionSet& functions_;
  /// By table.
  std::vector<PendingClaims> claims_;
  std::vector<bool> isThin_, isHidden_;
  Walk walk_;
};

} // namespace

Walk planWalk(const ir::Circuit& circuit, const CircuitForms& forms, bool hides, FunctionSet& functions) {
  return WalkPlanner(circuit, forms, hides, functions).run();
}

const ir::Definition& definitionOf(const ir::Circuit& circuit, const abi::ArgumentPlan& plan,
                                   abi::TableId id) {
  size_t tables = circuit.tables.size();
  return circuit.tables[id < tables ? id : plan.trees[id - tables].tables[0].table];
}

} // namespace spc::plan
