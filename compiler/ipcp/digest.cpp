#include "compiler/ipcp/digest.h"

#include "compiler/plan/protocol/digest.h"

namespace spc::ipcp {

Digest digestOf(const ir::Circuit& circuit, const abi::Interface& interface, const Plan& plan) {
  return Sha256().add(plan::statementDigest(circuit, interface)).add(abi::serialise(plan)).finish();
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
