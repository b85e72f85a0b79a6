#include "runtime/argument/verifier/walk.h"

#include "runtime/argument/verifier/fractions.h"
#include "runtime/argument/verifier/ring_switch.h"
#include "runtime/argument/verifier/wave.h"
#include "runtime/core/algebra/tiles.h"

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
//
// Steps run in *waves*, which wave.cpp explains.
namespace spc::argument {
namespace {

class Walker {
public:
  Walker(const abi::ArgumentPlan& plan, const TableStore& store, Channel& channel, Party& party)
      : plan_(plan), store_(store), tables_(store.program().evaluation().tables), channel_(channel),
        party_(party), products_(channel, party, plan.sharesSteps),
        claims_(tables_.size() + plan.trees.size()) {
    for (size_t tree = 0; tree < plan.trees.size(); ++tree)
      for (const abi::Tree::Member& member : plan.trees[tree].tables)
        homes_[member.table] = {tables_.size() + tree, member.offset};
  }

  std::vector<TreeClaim> run(const Progress& progress) {
    claimRoots();
    for (const abi::FractionSum& sum : plan_.fractionSums)
      claimLeaves(sum);
    for (const abi::Wave& wave : plan_.waves) {
      // No step on a tree has products. A packed tree has one after its step, and all wait for that.
      if (plan_.steps[wave.firstStep].table >= tables_.size() && !plan_.trees[0].isPacked)
        products_.settle();
      std::vector<std::vector<Claim>> taken;
      for (size_t index = wave.firstStep; index < wave.endStep; ++index)
        taken.push_back(takeClaims(wave, plan_.steps[index]));
      for (std::vector<Claim>& equation : runWave(plan_, wave, std::move(taken), store_, products_, party_))
        addEquation(std::move(equation));
      progress.advance(Phase::Sumcheck,
                       static_cast<double>(wave.endStep) / static_cast<double>(plan_.steps.size()));
    }

    // A claim that no step took would go unchecked. Only one on each tree may be left.
    std::vector<TreeClaim> left;
    for (size_t id = 0; id < claims_.size(); ++id) {
      SPC_ASSERT(claims_[id].size() == (id < tables_.size() ? 0 : 1));
      if (id >= tables_.size())
        left.push_back({.point = *claims_[id][0].point, .value = claims_[id][0].value});
    }
    for (size_t tree = 0; tree < left.size(); ++tree)
      if (plan_.trees[tree].isPacked)
        left[tree] = switchToWords(plan_, tree, left[tree], products_, party_);
    products_.settle();
    return left;
  }

private:
  /// A wave, and the rounds that it has left.
  using Join = std::pair<const abi::Wave*, size_t>;

  /// Two different tables of n bits have extensions that agree at a random point with probability at most
  /// n / |E|. So one claim there ties the vertex to the output that the proof states, or an assert's
  /// `left - right` to the table of zeros. One false claim is enough, so they can all use the same point.
  void claimRoots() {
    std::vector<abi::TableId> roots = store_.program().evaluation().outputs;
    size_t outputs = roots.size();
    roots.insert(roots.end(), plan_.zeros.begin(), plan_.zeros.end());
    unsigned mostBits = 0;
    for (abi::TableId id : roots)
      mostBits = std::max<unsigned>(mostBits, tables_[id].bits);
    std::shared_ptr<const Elements> point;
    for (size_t index = 0; index < roots.size(); ++index) {
      abi::TableId id = roots[index];
      unsigned bits = tables_[id].bits;
      if (!point || !plan_.sharesSteps)
        point = std::make_shared<const Elements>(
            channel_.transcript().challenges(plan_.sharesSteps ? mostBits : bits).elements());
      addClaim(rootEdges_.emplace_back(abi::Edge::identity(id, bits)), point,
               index < outputs ? extensionAt({store_[id], lowMask(bits)}, *point) : channel_.field().zero());
    }
  }

  void claimLeaves(const abi::FractionSum& sum) {
    LeafClaims leaves = reduceFractions(sum, products_, party_);
    auto point = std::make_shared<const Elements>(std::move(leaves.point));
    for (size_t index = 0; index < sum.operands.size(); ++index)
      addClaim(sum.operands[index].edge, point, leaves.values[index]);
  }

  void addClaim(const abi::Edge& edge, const std::shared_ptr<const Elements>& point, const Told& value) {
    addEquation({{.edge = &edge, .point = point, .value = value, .coefficient = channel_.field().one()}});
  }

  /// An equation says nothing of any one of its claims, so they must all join one wave at one round.
  std::vector<Claim> takeClaims(const abi::Wave& wave, const abi::Step& step) {
    Join join{&wave, step.degrees.size()};
    for (const Claim& claim : claims_[step.table]) {
      std::optional<Join>& first = joins_[claim.equation];
      SPC_ASSERT(!first || *first == join);
      first = join;
    }
    return std::exchange(claims_[step.table], {});
  }

  /// A claim on a private table counts as one on its tree.
  void addEquation(std::vector<Claim> claims) {
    for (Claim& claim : claims) {
      size_t table = claim.edge->table;
      if (auto home = homes_.find(claim.edge->table); home != homes_.end())
        std::tie(table, claim.offset) = home->second;
      claim.equation = joins_.size();
      claims_[table].push_back(std::move(claim));
    }
    joins_.emplace_back();
  }

  const abi::ArgumentPlan& plan_;
  const TableStore& store_;
  const std::vector<abi::TablePlan>& tables_;
  Channel& channel_;
  Party& party_;
  Products products_;
  /// By equation, once a step has taken a claim of it.
  std::vector<std::optional<Join>> joins_;
  /// By table, and then by tree.
  std::vector<std::vector<Claim>> claims_;
  /// A private table's tree, and its offset there.
  std::map<abi::TableId, std::pair<size_t, uint64_t>> homes_;
  std::deque<abi::Edge> rootEdges_;
};

} // namespace

std::vector<TreeClaim> walk(const abi::ArgumentPlan& plan, const TableStore& store, Channel& channel,
                            Party& party, const Progress& progress) {
  return Walker(plan, store, channel, party).run(progress);
}

} // namespace spc::argument
