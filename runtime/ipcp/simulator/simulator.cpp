#include "runtime/ipcp/simulator/simulator.h"

#include "runtime/ipcp/messages/walk.h"
#include "runtime/ipcp/simulator/sumcheck.h"

namespace spc::ipcp {

/// One repetition's oracles, and its vertices. Below the query bound, a witness's commitment and a vertex's
/// randomiser both look like random polynomials.
struct Simulator::Oracles {
  Oracles(const Protocol& protocol, Random& random)
      : protocol(protocol), random(random), readers(protocol.plan.oracles.size()) {
    for (const VertexPlan& vertex : protocol.plan.vertices) {
      if (vertex.method() == VertexPlan::Method::Strong)
        addStrongMask(vertex);
      if (vertex.method() == VertexPlan::Method::Weak)
        addWeakMask(*vertex.mask);
      for (uint32_t j = 0; j < vertex.claims && vertex.method() == VertexPlan::Method::Direct; ++j)
        addWeakMask(*vertex.auxiliary + j);
    }
    for (OracleId oracle = 0; oracle < readers.size(); ++oracle)
      if (!readers[oracle])
        readers[oracle] = randomPolynomial(protocol.field, protocol.oracleVariables(oracle), random);
  }

  void addStrongMask(const VertexPlan& vertex) {
    Variables variables = protocol.oracleVariables(*vertex.mask), hiding = protocol.hiding();
    variables.resize(variables.size() - hiding.size());
    OpeningSimulator& mask =
        strongMasks.try_emplace(*vertex.mask, protocol.field, variables, hiding, random).first->second;
    readers[*vertex.mask] = [&mask](const Point& point) { return mask.queryCommitment(point); };
    readers[*vertex.auxiliary] = [&mask](const Point& point) { return mask.queryAuxiliary(point); };
  }

  void addWeakMask(OracleId oracle) {
    WeakSumSimulator& mask =
        weakMasks.try_emplace(oracle, protocol.field, protocol.oracleVariables(oracle), random).first->second;
    readers[oracle] = [&mask](const Point& point) { return mask.queryMask(point); };
  }

  /// A randomised extension is uniform at as many distinct points as the vertex has claims, and the strong
  /// sumcheck needs no more. The weak one does. A random polynomial then gives a view that the verifier
  /// accepts, but not the real one.
  Element extensionAt(uint32_t id, const Point& point) {
    auto [extension, isNew] = extensions.try_emplace(id);
    if (isNew) {
      const VertexPlan& vertex = protocol.plan.vertices[id];
      Variables variables;
      for (const PointSet* set : protocol.sets(vertex.layout.sets))
        variables.push_back({static_cast<uint32_t>(set->size() - 1 + vertex.claims), set});
      extension->second = randomPolynomial(protocol.field, variables, random);
    }
    return extension->second(point);
  }

  Element summandAt(const VertexSum& sum, const Point& point) {
    Element plain = sum.plainAt(point, [&](const Edge& edge) {
      Point projected = sum.project(edge, point);
      return edge.to == Edge::To::Oracle ? readers[edge.target](projected)
                                         : extensionAt(edge.target, projected);
    });
    return sum.randomise(point, plain, [&](size_t j, const Point& g) {
      return readers[*sum.vertex.randomiser](join(sum.claims[j].point, g));
    });
  }

  const Protocol& protocol;
  Random& random;
  std::map<OracleId, OpeningSimulator> strongMasks;
  std::map<OracleId, WeakSumSimulator> weakMasks;
  std::map<uint32_t, Polynomial> extensions;
  std::vector<Reader> readers;
  /// A weak mask needs its summand for as long as the verifier may query it, and the summand this walk's
  /// statement.
  std::unique_ptr<Walk> walk;
};

class Simulator::SimulatedWalk final : public Walk {
public:
  SimulatedWalk(const Statement& statement, ProverChannel& channel, Oracles& oracles)
      : Walk(statement, channel), oracles_(oracles) {}

private:
  Point runSumcheck(const VertexSum& sum) override {
    Reader summand = [this, sum](const Point& point) { return oracles_.summandAt(sum, point); };
    if (sum.vertex.method() == VertexPlan::Method::Strong)
      return simulateStrongSum(channel_, sum.variables(), sum.total(), summand,
                               oracles_.strongMasks.at(*sum.vertex.mask), oracles_.random);
    WeakSumSimulator& mask = oracles_.weakMasks.at(*sum.vertex.mask);
    channel_.sendElement(mask.maskTotal());
    return mask.simulate(channel_, sum.total(), summand, Draw::OutsideSet);
  }

  // Step 5 of the simulator in the paper's Section 7.
  void openDirectly(const VertexPlan& vertex, OracleId auxiliary, const Claim& claim) override {
    WeakSumSimulator& mask = oracles_.weakMasks.at(auxiliary);
    channel_.sendElement(mask.maskTotal());
    mask.simulate(channel_, claim.value, fixFirst(oracles_.readers[vertex.edges[0].target], claim.point));
  }

  Element extensionAt(uint32_t vertex, const Point& point) override {
    return oracles_.extensionAt(vertex, point);
  }
  Element oracleAt(OracleId oracle, const Point& point) override { return oracles_.readers[oracle](point); }

  Oracles& oracles_;
};

Simulator::Simulator(Statement statement, Random& random)
    : BoundedOracle(statement.protocol), statement_(std::move(statement)), random_(random),
      states_(protocol_.mostRepetitions(), [this] { return std::make_shared<Oracles>(protocol_, random_); }) {
  SPC_ASSERT(protocol_.plan.hidingVariables != 0);
}

void Simulator::simulate(uint32_t repetition, ProverChannel& channel) {
  Oracles& oracles = *states_.at(States::Prover, repetition);
  oracles.walk = std::make_unique<SimulatedWalk>(statement_, channel, oracles);
  oracles.walk->run();
}

Table Simulator::valuesOn(uint32_t repetition, OracleId oracle, const Line& line) {
  return valuesOnLine(protocol_.oracleVariables(oracle),
                      states_.at(States::Verifier, repetition)->readers[oracle], line);
}

} // namespace spc::ipcp
