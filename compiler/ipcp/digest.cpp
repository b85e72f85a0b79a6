#include "compiler/ipcp/digest.h"

#include "compiler/plan/protocol/digest.h"

namespace spc::ipcp {

Digest digestOf(const ir::Circuit& circuit, const abi::Interface& interface, const Plan& plan) {
  abi::Encoder parts;
  auto put = [&](const auto&... members) { (parts.put(members), ...); };
  put(plan.sets, plan.wirings, plan.publics, plan.vertices, plan.oracles, plan.hidingVariables,
      plan.queryBound, plan.correctionLines, plan.testing, plan.trusting);
  // Version 1's plans are all the usual one, and its digests have no bytes for a variant.
  if (plan.variant != Variant())
    put(plan.variant);
  return Sha256().add(plan::statementDigest(circuit, interface)).add(parts.bytes).finish();
}

Plan withoutFunctions(Plan plan) {
  for (WiringPlan& wiring : plan.wirings)
    wiring.positions = {};
  for (PublicTable& table : plan.publics)
    table.formula = {};
  for (VertexPlan& vertex : plan.vertices)
    vertex.combiner.reset();
  return plan;
}

} // namespace spc::ipcp
