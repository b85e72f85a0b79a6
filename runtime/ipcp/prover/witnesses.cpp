#include "runtime/ipcp/prover/witnesses.h"

#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/evaluation/evaluator.h"
#include "runtime/ipcp/prover/recomputed_values.h"
#include "runtime/ipcp/verifier/layout.h"

#include <algorithm>

namespace spc::ipcp {
namespace {

Inputs publicPart(const abi::Interface& interface, Inputs inputs) {
  for (const abi::InputSpec& input : interface.inputs)
    if (input.visibility != abi::Visibility::Public)
      inputs.erase(input.name);
  return inputs;
}

/// Whatever reads an output reads the statement's entries, so the outputs are computed in the circuit's
/// order.
Outputs recomputeOutputs(Statement& statement, const RecomputedValues& values) {
  const Protocol& protocol = statement.protocol;
  const Plan& plan = protocol.plan;
  const std::vector<abi::TableId>& tables = protocol.program.evaluation().outputs;
  Outputs outputs(tables.size());
  std::multimap<abi::TableId, uint32_t> roots;
  for (uint32_t id = 0; id < plan.vertices.size(); ++id) {
    if (const VertexPlan& vertex = plan.vertices[id]; vertex.role == VertexPlan::Role::Output) {
      uint32_t place = plan.publics[vertex.claimed].source;
      outputs[place] = dataOf(WritableTable(protocol.field, Over::Extension, vertex.layout.entries()));
      roots.emplace(tables[place], id);
    }
  }
  statement.setOutputs(outputs);
  for (const auto& [table, id] : roots) {
    const VertexPlan& vertex = plan.vertices[id];
    outputs[plan.publics[vertex.claimed].source] = dataOf(values.entries(id, paddedPositions(vertex.layout)));
    statement.setOutputs(outputs);
  }
  return outputs;
}

void recomputeAsserts(const Plan& plan, const RecomputedValues& values) {
  for (uint32_t id = 0; id < plan.vertices.size(); ++id) {
    const VertexPlan& vertex = plan.vertices[id];
    uint64_t count = vertex.role == VertexPlan::Role::Assertion ? vertex.layout.paddedEntries() : 0;
    for (uint64_t first = 0; first < count; first += blockEntries)
      if (!isAllZero(values.entries(id, countFrom(first, std::min(blockEntries, count - first)))))
        throw FalseStatement("assert is false", plan.schedule.places[id]);
  }
}

Witnesses witnessesIn(const Plan& plan, const TableStore& store, Evaluator& evaluator) {
  Witnesses witnesses;
  for (uint32_t id = 0; id < plan.vertices.size(); ++id) {
    if (const VertexPlan& vertex = plan.vertices[id]; vertex.kind == VertexPlan::Kind::Witness) {
      evaluator.require(vertex.source);
      witnesses[id] = fromStore(store[vertex.source].asWords(), vertex.layout);
    }
  }
  return witnesses;
}

} // namespace

Solution solve(const Protocol& protocol, Inputs inputs, Progress& progress, FalseAsserts asserts) {
  Solution solution;
  auto checking = [&](const std::function<void()>& check) {
    try {
      check();
    } catch (const FalseStatement&) {
      if (asserts == FalseAsserts::Throw)
        throw;
      solution.meetsAsserts = false;
    }
  };
  progress.time(Phase::Evaluate, [&] {
    std::optional<Statement> statement;
    if (protocol.plan.schedule.recomputes)
      statement.emplace(protocol, publicPart(protocol.program.interface(), inputs));
    TableStore store(protocol.program, std::move(inputs));
    Evaluator evaluator(store, progress);
    // These challenges only check the asserts here. The verifier draws its own.
    CipherRandom random;
    if (statement) {
      solution.witnesses = witnessesIn(protocol.plan, store, evaluator);
      statement->setChallenges([&](const std::string&, uint64_t count) {
        WritableTable drawn(protocol.field, Over::Extension, count);
        random.fill(drawn);
        return drawn.elements();
      });
      RecomputedValues values(*statement, solution.witnesses);
      solution.outputs = recomputeOutputs(*statement, values);
      checking([&] { recomputeAsserts(protocol.plan, values); });
      return;
    }
    store.drawChallenges(random);
    for (bool withChallenges : {false, true}) {
      evaluator.evaluateAll(withChallenges, Evaluator::Purpose::Checking);
      checking([&] { evaluator.checkAsserts(withChallenges); });
    }
    solution.outputs = evaluator.outputs();
    solution.witnesses = witnessesIn(protocol.plan, store, evaluator);
  });
  return solution;
}

void deposit(const Protocol& protocol, const Witnesses& witnesses, WitnessKeeper& oracle) {
  for (const auto& [vertex, table] : witnesses)
    oracle.deposit(protocol.plan.vertices[vertex].edges[0].target, table);
}

} // namespace spc::ipcp
