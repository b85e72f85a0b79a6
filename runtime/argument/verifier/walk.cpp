#include "runtime/argument/verifier/walk.h"

#include "runtime/argument/verifier/fractions.h"
#include "runtime/argument/verifier/weights.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/tables/operands.h"

#include <deque>

// The walk: the protocol of Goldwasser, Kalai and Rothblum ("Delegating Computation"), on the sum-product
// circuits of Chiesa, Forbes and Spooner ("A Zero Knowledge Sumcheck and its Applications", Theorem 8.11).
//
// A table T stands for its multilinear extension T(z) = sum over x of eq(z, x) T[x], where x runs over
// strings of bits and eq(z, x) is the product of z_i x_i + (1 - z_i)(1 - x_i). A vertex is a table
//
//     V[x] = sum over s of f(A_1(x, s), ..., A_k(x, s)).
//
// The polynomial f is its *combiner*. Each *operand* A_i is a formula in the indices, or reads an earlier
// table. A *claim* on V says that the sum over x of w(x) V[x] is some value v, for weights w that the
// verifier knows. "V(z) = v" is the claim with the weights eq(z, x).
//
// The walk starts with one claim on each output and each assert, and on each table of a sum of fractions. A
// *step* then takes all the claims on one table, and leaves claims on the tables that it reads:
//
//     1. merge     W = w_1 + c_2 w_2 + ...  and  v = v_1 + c_2 v_2 + ...,  for fresh challenges c_j
//     2. rounds    a sumcheck of  v = sum over (x, s) of W(x) f(A_1(x, s), ...),  which ends at a point r
//     3. operands  the verifier computes or is told each a_i = A_i(r); one that it is told is a new claim
//     4. check     W(r) f(a_1, ..., a_k) must be the last round's claim
//
// If one of the step's claims is false then, but for a few unlucky challenges, the check fails or one of the
// new claims is false. Private tables lie side by side in committed vectors, the *trees*. What is left at the
// end is one claim on each tree, which its opening checks.
//
// Two savings shape the code. On the *factored* bits of x all the claims have the same coordinate z, so W is
// eq(z, x) on those bits times a table on the others. That factor stays out of the rounds' polynomials and
// out of the check: see Round::coordinate. And if f is linear in a factored bit, the sum over that bit of
// eq(z, x) f is just f at z, so the bit needs no round.
namespace spc::argument {
namespace {

/// Evaluates a combiner on values that may be hidden. The generated check function does the arithmetic on
/// values in the clear. For the rest it calls back with handles, which are indices into `values_`.
class ChannelCheck : abi::CheckOps {
public:
  ChannelCheck(Channel& channel, std::vector<Told> operands)
      : abi::CheckOps{liftElement, applyOp}, channel_(channel), values_(std::move(operands)) {}

  Told run(abi::CheckFunction check, const Bytes& constants) {
    Bytes elements;
    for (const Told& operand : values_)
      elements.insert(elements.end(), operand.known.bytes().begin(), operand.known.bytes().end());
    return values_[check(this, elements.data(), constants.data())];
  }

private:
  uint32_t keep(const Told& value) {
    values_.push_back(value);
    return values_.size() - 1;
  }

  static uint32_t liftElement(abi::CheckOps* ops, const uint8_t* words) {
    auto& self = *static_cast<ChannelCheck*>(ops);
    Element element(self.channel_.field());
    std::memcpy(element.data(), words, element.bytes().size());
    return self.keep(element);
  }

  static uint32_t applyOp(abi::CheckOps* ops, uint32_t op, uint32_t left, uint32_t right) {
    auto& self = *static_cast<ChannelCheck*>(ops);
    const Told &a = self.values_[left], &b = self.values_[right];
    return self.keep(op == Add        ? self.channel_.add(a, b)
                     : op == Subtract ? self.channel_.subtract(a, b)
                                      : self.channel_.multiply(a, b));
  }

  Channel& channel_;
  std::vector<Told> values_;
};

class Walker {
public:
  Walker(const abi::ArgumentPlan& plan, const TableStore& store, Channel& channel, Party& party)
      : plan_(plan), store_(store), tables_(store.program().evaluation().tables), channel_(channel),
        party_(party), claims_(tables_.size() + plan.trees.size()) {
    for (size_t tree = 0; tree < plan.trees.size(); ++tree)
      for (const abi::Tree::Member& member : plan.trees[tree].tables)
        homes_[member.table] = {tables_.size() + tree, member.offset};
  }

  std::vector<TreeClaim> run(const Progress& progress) {
    for (abi::TableId output : store_.program().evaluation().outputs)
      claimRoot(output, true);
    for (abi::TableId zero : plan_.zeros)
      claimRoot(zero, false);
    for (const abi::FractionSum& sum : plan_.fractionSums)
      claimLeaves(sum);
    for (size_t index = 0; index < plan_.steps.size(); ++index) {
      runStep(plan_.steps[index]);
      progress.advance(Phase::Sumcheck,
                       static_cast<double>(index + 1) / static_cast<double>(plan_.steps.size()));
    }

    // A claim that no step took would go unchecked. Only one on each tree may be left.
    std::vector<TreeClaim> left;
    for (size_t id = 0; id < claims_.size(); ++id) {
      SPC_ASSERT(claims_[id].size() == (id < tables_.size() ? 0 : 1));
      if (id >= tables_.size())
        left.push_back({.point = *claims_[id][0].point, .value = claims_[id][0].value});
    }
    return left;
  }

private:
  /// Two different tables of n bits have extensions that agree at a random point with probability at most
  /// n / |E|. So one claim there ties the vertex to the output that the proof states, or an assert's
  /// `left - right` to the table of zeros.
  void claimRoot(abi::TableId id, bool isOutput) {
    unsigned bits = tables_[id].bits;
    auto point = std::make_shared<const Elements>(channel_.transcript().challenges(bits).elements());
    Element value = isOutput ? extensionAt({store_[id], lowMask(bits)}, *point) : channel_.field().zero();
    addClaim(rootEdges_.emplace_back(abi::Edge::identity(id, bits)), point, value);
  }

  void claimLeaves(const abi::FractionSum& sum) {
    LeafClaims leaves = reduceFractions(sum, channel_, party_);
    auto point = std::make_shared<const Elements>(std::move(leaves.point));
    for (size_t index = 0; index < sum.operands.size(); ++index)
      addClaim(sum.operands[index].edge, point, leaves.values[index]);
  }

  /// A claim on a private table counts as one on its tree.
  void addClaim(const abi::Edge& edge, std::shared_ptr<const Elements> point, const Told& value,
                std::optional<Table> listed = std::nullopt) {
    auto home = homes_.find(edge.table);
    auto [table, offset] = home != homes_.end() ? home->second : std::pair<size_t, uint64_t>(edge.table, 0);
    claims_[table].push_back({.edge = &edge,
                              .point = std::move(point),
                              .value = value,
                              .offset = offset,
                              .coefficient = channel_.field().one(),
                              .listed = std::move(listed)});
  }

  void runStep(const abi::Step& step) {
    const abi::Summand& summand = step.summand;
    std::vector<Claim> claims = std::exchange(claims_[step.table], {});
    SPC_ASSERT(claims.size() == 1 || (step.isWeighted && !claims.empty()));
    // The summed bits s are the point's lowest, and the bits of x follow. The plan factors only bits on
    // which all the claims agree, so the first claim speaks for all.
    auto point = std::make_shared<Elements>(summand.bits, channel_.field().zero());
    for (unsigned bit : bitPositions(step.factoredMask()))
      (*point)[bit] = claims[0].coordinate(bit - summand.summedBits);

    // 1. Merge. If claim j is off by e_j, the merged claim is off by e_1 + c_2 e_2 + ... The errors are fixed
    // before the c_j are drawn, so unless all are zero they cancel with probability at most 1 / |E|.
    Told claim = claims[0].value;
    for (size_t i = 1; i < claims.size(); ++i) {
      claims[i].coefficient = channel_.challenge();
      claim = channel_.addScaled(claim, claims[i].coefficient, claims[i].value);
    }

    // If V is linear in one table and needs no rounds, the claim on V already is a claim on that table. No
    // message is sent, so there is nothing to check here.
    if (step.forwards) {
      size_t claimed = 0;
      while (step.deliveries[claimed] == abi::Delivery::Computed)
        ++claimed;
      return addClaim(*summand.operands[claimed].edge, point, claim,
                      step.isWeighted ? std::optional(forwardedWeights(store_, summand, claimed, claims))
                                      : std::nullopt);
    }

    // 2. Rounds, from the highest bit down. Each replaces a bit by a challenge, and the claim by one on the
    // sum over the bits that are left.
    party_.beginStep(step, claims, *point);
    uint64_t unbound = step.roundMask;
    for (uint32_t degree : step.degrees) {
      unsigned bit = std::bit_width(unbound) - 1;
      unbound -= powerOfTwo(bit);
      Round round{.degree = degree};
      if ((step.factoredMask() >> bit & 1) != 0)
        round.coordinate = (*point)[bit];
      party_.beforeRound(round, claim);
      (*point)[bit] = runRound(channel_, round, step.isHidden ? Secrecy::Hidden : Secrecy::Clear, claim);
      party_.afterRound((*point)[bit]);
    }

    // 3. Operands, and 4. the step's only check. No round can fail, so a lie in any of them has been carried
    // to `claim`. To pass, the prover must then lie about an operand, which becomes a false claim on an
    // earlier table. W(r) is the verifier's own: a prover who chose it could make any claim pass.
    auto check = store_.program().function<abi::CheckFunction>(step.check);
    Told combined = ChannelCheck(channel_, receiveOperands(step, point)).run(check, summand.constants);
    if (step.isWeighted)
      combined = channel_.scale(
          party_.computeWeight(claims, {point->begin(), point->begin() + step.weightBits}), combined);
    channel_.assertZero(channel_.subtract(combined, claim), Check::Combiner, [&] {
      return step.table < tables_.size()
                 ? "the sumcheck for '" + tables_[step.table].name + "' does not check out"
                 : std::string("the claims on the private tables do not agree");
    });
  }

  std::vector<Told> receiveOperands(const abi::Step& step, const std::shared_ptr<const Elements>& point) {
    std::vector<Told> operands;
    for (size_t index = 0; index < step.deliveries.size(); ++index) {
      if (step.deliveries[index] == abi::Delivery::Computed) {
        operands.emplace_back(party_.computeOperand(step, index, *point));
        continue;
      }
      party_.beforeOperand(index);
      operands.push_back(channel_.receive(step.deliveries[index] == abi::Delivery::Hidden ? Secrecy::Hidden
                                                                                          : Secrecy::Clear));
      // Nothing vouches for this value yet. The step of the table that it comes from will.
      addClaim(*step.summand.operands[index].edge, point, operands.back());
    }
    return operands;
  }

  const abi::ArgumentPlan& plan_;
  const TableStore& store_;
  const std::vector<abi::TablePlan>& tables_;
  Channel& channel_;
  Party& party_;
  /// By table, and then by tree.
  std::vector<std::vector<Claim>> claims_;
  /// A private table's tree, and its offset there.
  std::map<abi::TableId, std::pair<size_t, uint64_t>> homes_;
  std::deque<abi::Edge> rootEdges_;
};

} // namespace

Element Party::computeOperand(const abi::Step& step, size_t index, const Elements& point) {
  const abi::Operand& operand = step.summand.operands[index];
  if (operand.automaton)
    return evaluateAutomaton(store_.field(), *operand.automaton, point, {});
  return extensionAt(contractOperand(store_, operand, operand.mask, point), point);
}

Element Party::computeWeight(const std::vector<Claim>& claims, const Elements& point) {
  return mergedWeightAt(store_, claims, point);
}

std::vector<TreeClaim> walk(const abi::ArgumentPlan& plan, const TableStore& store, Channel& channel,
                            Party& party, const Progress& progress) {
  return Walker(plan, store, channel, party).run(progress);
}

} // namespace spc::argument
