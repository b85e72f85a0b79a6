#include "runtime/ipcp/prover/witnesses.h"

#include "runtime/core/evaluation/evaluator.h"
#include "runtime/ipcp/verifier/layout.h"

namespace spc::ipcp {

Solution solve(const Protocol& protocol, Inputs inputs, Progress& progress) {
  Solution solution;
  progress.time(Phase::Evaluate, [&] {
    TableStore store(protocol.program, std::move(inputs));
    Evaluator evaluator(store, progress);
    // These challenges only check the asserts here. The verifier draws its own.
    CipherRandom random;
    store.drawChallenges(random);
    for (bool withChallenges : {false, true}) {
      evaluator.evaluateAll(withChallenges, Evaluator::Purpose::Checking);
      evaluator.checkAsserts(withChallenges);
    }
    solution.outputs = evaluator.outputs();
    for (uint32_t id = 0; id < protocol.plan.vertices.size(); ++id) {
      if (const VertexPlan& vertex = protocol.plan.vertices[id]; vertex.kind == VertexPlan::Kind::Witness) {
        evaluator.require(vertex.source);
        solution.witnesses[id] = fromStore(store[vertex.source], vertex.layout);
      }
    }
  });
  return solution;
}

void deposit(const Protocol& protocol, const Witnesses& witnesses, ProverOracle& oracle) {
  for (const auto& [vertex, table] : witnesses)
    oracle.deposit(protocol.plan.vertices[vertex].edges[0].target, table);
}

} // namespace spc::ipcp
