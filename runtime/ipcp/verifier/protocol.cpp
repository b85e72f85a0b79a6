#include "runtime/ipcp/verifier/protocol.h"

namespace spc::ipcp {

Protocol::Protocol(const Program& program)
    : program(program), field(program.field()), plan(abi::deserialise<Plan>(program.protocolPlan())) {
  for (const std::vector<mpz_class>& spellings : plan.sets) {
    Elements elements;
    elements.reserve(spellings.size());
    for (const mpz_class& spelling : spellings)
      elements.push_back(field.fromSpelling(spelling));
    sets_.emplace_back(std::move(elements));
  }
}

Sets Protocol::sets(const std::vector<SetId>& ids) const {
  Sets result;
  result.reserve(ids.size());
  for (SetId id : ids)
    result.push_back(&sets_[id]);
  return result;
}

Variables Protocol::variables(const std::vector<VariablePlan>& plans) const {
  Variables result;
  result.reserve(plans.size());
  for (const VariablePlan& variable : plans)
    result.push_back({variable.degree, &sets_[variable.set]});
  return result;
}

} // namespace spc::ipcp
