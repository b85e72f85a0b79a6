#include "runtime/ipcp/prover/tampering.h"

#include "runtime/ipcp/plan/bounds.h"
#include "runtime/ipcp/verifier/channel.h"

#include <algorithm>
#include <cmath>

namespace spc::ipcp {
namespace {

uint64_t drawWord(Random& random) {
  uint64_t word = 0;
  random.bytes({reinterpret_cast<uint8_t*>(&word), sizeof word});
  return word;
}

/// Uniform from 0 up to 1, without 1.
double drawFraction(Random& random) {
  constexpr int bits = std::numeric_limits<double>::digits;
  return std::ldexp(static_cast<double>(drawWord(random) >> (64 - bits)), -bits);
}

Element drawNonZero(const Field& field, Random& random) {
  Element zero = field.zero();
  return drawChallenge(field, random, {&zero, 1});
}

/// Whether the prover uses it only through sums over hiding variables that its first variable is not among.
bool isCommitment(const Plan& plan, OracleId oracle) {
  auto isItsMask = [&](const VertexPlan& vertex) { return vertex.mask == oracle && vertex.auxiliary; };
  return plan.hidingVariables != 0 && plan.oracles[oracle].variables.size() > plan.hidingVariables &&
         (plan.oracles[oracle].witness || std::ranges::any_of(plan.vertices, isItsMask));
}

} // namespace

OracleId oracleToRaise(const Protocol& protocol) {
  const Plan& plan = protocol.plan;
  std::optional<OracleId> chosen;
  for (OracleId oracle = 0; oracle < plan.oracles.size(); ++oracle) {
    const std::vector<VariablePlan>& variables = plan.oracles[oracle].variables;
    // Every function of one variable has a degree below |E|.
    if (variables.empty() || !fitsOnLine(variables[0].degree, protocol.field.spec().size()))
      continue;
    if (isCommitment(plan, oracle))
      return oracle;
    chosen = chosen.value_or(oracle);
  }
  if (!chosen)
    throw UserError(
        "--cheat degree has nothing to work on: no oracle of this program has a degree to exceed");
  return *chosen;
}

Polynomial excessTerm(const Protocol& protocol, OracleId oracle) {
  return [&field = protocol.field, variables = protocol.oracleVariables(oracle),
          sumsToZero = isCommitment(protocol.plan, oracle)](const Point& prefix) {
    uint64_t degree = variables[0].degree + 1;
    if (sumsToZero && prefix.size() < variables.size())
      return field.zero();
    Element value =
        prefix.empty() ? variables[0].set->powerSums(degree + 1)[degree] : prefix[0].power(degree);
    if (sumsToZero) {
      Table lagrange = variables.back().set->lagrange(prefix.back());
      return value * (lagrange[1] - lagrange[0]);
    }
    for (size_t i = std::max<size_t>(prefix.size(), 1); i < variables.size(); ++i)
      value *= field.fromInteger(static_cast<int64_t>(variables[i].set->size()));
    return value;
  };
}

// Selection sampling: each entry is taken with the probability that is left for it.
void corrupt(const WritableTable& table, double share, Random& random) {
  auto wanted = static_cast<uint64_t>(std::ceil(share * static_cast<double>(table.size())));
  constexpr uint64_t batch = 4096;
  std::vector<uint32_t> draws(batch);
  WritableTable errors(table.field(), Over::Extension, batch);
  for (uint64_t place = 0, used = batch; wanted != 0; ++place) {
    if (place % batch == 0)
      random.bytes({reinterpret_cast<uint8_t*>(draws.data()), batch * sizeof(uint32_t)});
    // A table has fewer than 2^32 entries.
    if (draws[place % batch] * (table.size() - place) >> 32 >= wanted)
      continue;
    for (; used == batch || errors.isZeroAt(used); used = used == batch ? 0 : used + 1)
      if (used == batch)
        random.fill(errors);
    table.set(place, table[place] + errors[used++]);
    --wanted;
  }
}

double chanceToPass(const Protocol& protocol, const Tampering& tampering) {
  // To be accepted, the prover must pass the tests of each oracle that is not close.
  double chance = 1;
  for (OracleId oracle = 0; oracle < protocol.plan.oracles.size(); ++oracle) {
    OracleSize size = OracleSize::of(protocol.plan.oracles[oracle]);
    if (tampering.raised == oracle || (size.variables != 0 && tampering.share > closeness(size)))
      chance = std::min(chance, testError(size, protocol.field.spec().log2Size()));
  }
  return chance;
}

TamperedOracle::TamperedOracle(const Protocol& protocol, VerifierOracle& values, ProverOracle& sums,
                               Tampering tampering, Random& random)
    : field_(protocol.field), values_(values), sums_(sums), tampering_(tampering),
      excess_(tampering.raised ? excessTerm(protocol, *tampering.raised) : Polynomial()),
      key_(random.seed()) {}

Table TamperedOracle::query(uint32_t repetition, OracleId oracle, const Line& line) {
  Table honest = values_.query(repetition, oracle, line);
  if (tampering_.raised != oracle && tampering_.share == 0)
    return honest;
  WritableTable answers = honest.clone();
  for (uint64_t i = 0; i < answers.size(); ++i) {
    Point point = line.at(line.parameters[i]);
    if (tampering_.raised == oracle)
      answers.set(i, answers[i] + excess_(point));
    Sha256 hash;
    hash.add(key_).addNumber(repetition).addNumber(oracle);
    for (const Element& coordinate : point)
      hash.add(coordinate.bytes());
    CipherRandom atPoint(hash.finish());
    if (drawFraction(atPoint) < tampering_.share)
      answers.set(i, answers[i] + drawNonZero(field_, atPoint));
  }
  return answers;
}

Element TamperedOracle::sum(uint32_t repetition, OracleId oracle, const Point& prefix) {
  Element honest = sums_.sum(repetition, oracle, prefix);
  return tampering_.raised == oracle ? honest + excess_(prefix) : honest;
}

} // namespace spc::ipcp
