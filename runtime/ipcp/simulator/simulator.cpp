#include "runtime/ipcp/simulator/simulator.h"

#include "runtime/ipcp/prover/walk.h"
#include "runtime/ipcp/simulator/sumcheck.h"

namespace spc::ipcp {

/// One repetition's oracles. Below the query bound, a witness's commitment and a vertex's randomiser
/// both look like random polynomials.
struct Simulator::Oracles {
  Oracles(const Protocol& protocol, Random& random) : readers(protocol.plan.oracles.size()) {
    for (const VertexPlan& vertex : protocol.plan.vertices) {
      Variables variables = protocol.oracleVariables(*vertex.mask), hiding = protocol.hiding();
      variables.resize(variables.size() - hiding.size());
      OpeningSimulator& mask =
          masks.try_emplace(*vertex.mask, protocol.field, variables, hiding, random).first->second;
      readers[*vertex.mask] = [&mask](const Point& point) { return mask.queryCommitment(point); };
      readers[*vertex.auxiliary] = [&mask](const Point& point) { return mask.queryAuxiliary(point); };
    }
    for (OracleId oracle = 0; oracle < readers.size(); ++oracle)
      if (!readers[oracle])
        readers[oracle] = randomPolynomial(protocol.field, protocol.oracleVariables(oracle), random);
  }

  std::map<OracleId, OpeningSimulator> masks;
  std::vector<Reader> readers;
};

class Simulator::SimulatedWalk final : public Walk {
public:
  SimulatedWalk(const Statement& statement, ProverChannel& channel, Oracles& oracles, Random& random)
      : Walk(statement, channel), oracles_(oracles), random_(random) {}

private:
  Point runSumcheck(const VertexSum& sum) override {
    auto summand = [&](const Point& point) {
      Element plain =
          sum.plainAt(point, [&](const Edge& edge) { return edgeValue(edge, sum.project(edge, point)); });
      return sum.randomise(point, plain, [&](size_t j, const Point& g) { return randomiserAt(sum, j, g); });
    };
    return simulateStrongSum(channel_, sum.variables(), sum.total(), summand,
                             oracles_.masks.at(*sum.vertex.mask), random_);
  }

  /// A randomised extension is uniform at as many distinct points as the vertex has claims.
  Element extensionAt(uint32_t vertex, const Point& point) override {
    Claims& known = extensions_[vertex];
    for (const Claim& claim : known)
      if (claim.point == point)
        return claim.value;
    known.push_back({point, random_.element(channel_.field)});
    return known.back().value;
  }

  Element oracleAt(OracleId oracle, const Point& point) override { return oracles_.readers[oracle](point); }

  Oracles& oracles_;
  Random& random_;
  std::map<uint32_t, Claims> extensions_;
};

Simulator::Simulator(Statement statement, Random& random)
    : BoundedOracle(statement.protocol), statement_(std::move(statement)), random_(random),
      states_(protocol_.mostRepetitions(), [this] { return std::make_shared<Oracles>(protocol_, random_); }) {
  SPC_ASSERT(protocol_.plan.hidingVariables != 0);
}

void Simulator::simulate(uint32_t repetition, ProverChannel& channel) {
  SimulatedWalk(statement_, channel, *states_.at(States::Prover, repetition), random_).run();
}

Element Simulator::valueAt(uint32_t repetition, OracleId oracle, const Point& point) {
  return states_.at(States::Verifier, repetition)->readers[oracle](point);
}

} // namespace spc::ipcp
