#include "runtime/entry/cli/ipcp/verifier/describe.h"

#include "runtime/ipcp/net/remote.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace spc::ipcp {
namespace {

using console::Json;

/// Nothing if the program has public inputs and no data is given.
std::optional<std::string> helloToProver(cli::Session& session, const Protocol& protocol) {
  const abi::Interface& interface = session.interface();
  if (session.bindings().empty() &&
      std::ranges::count(interface.inputs, abi::Visibility::Public, &abi::InputSpec::visibility) != 0)
    return std::nullopt;
  Inputs inputs = session.loadInputs(cli::Session::Party::Verifier);
  Digest digest = protocol.plan.schedule.greetsWithTables ? Statement(protocol, std::move(inputs)).digest()
                                                          : digestOfInputs(interface, inputs);
  return greeting(protocol, &digest);
}

std::vector<std::string> spellingsOf(const std::vector<mpz_class>& set) {
  std::vector<std::string> spellings;
  spellings.reserve(set.size());
  for (const mpz_class& element : set)
    spellings.push_back(element.get_str());
  return spellings;
}

Json variablesAsJson(const std::vector<VariablePlan>& variables) {
  Json degrees = Json::array(), sets = Json::array();
  for (const VariablePlan& variable : variables) {
    degrees.push_back(variable.degree);
    sets.push_back(variable.set);
  }
  return {{"degrees", degrees}, {"sets", sets}};
}

Json vertexAsJson(const Plan& plan, const VertexPlan& vertex) {
  static constexpr const char* methods[] = {"plain", "weak", "strong", "curve", "direct"};
  std::vector<VariablePlan> rounds = vertex.hasSumcheck() ? vertex.variables : std::vector<VariablePlan>();
  if (vertex.randomiser)
    rounds.insert(rounds.end(), plan.hidingVariables, {plan.variant.hidingSet, plan.variant.hidingDegree});
  Json json{{"name", vertex.name},
            {"method", methods[static_cast<size_t>(vertex.method())]},
            {"claims", vertex.claims}};
  json.update(variablesAsJson(rounds));
  return json;
}

Json planAsJson(const Plan& plan) {
  Json sets = Json::array(), vertices = Json::array(), oracles = Json::array();
  for (const std::vector<mpz_class>& set : plan.sets)
    sets.push_back(spellingsOf(set));
  for (size_t id = plan.vertices.size(); id-- > 0;)
    vertices.push_back(vertexAsJson(plan, plan.vertices[id]));
  for (const OraclePlan& oracle : plan.oracles) {
    oracles.push_back({{"name", oracle.name}});
    oracles.back().update(variablesAsJson(oracle.variables));
  }
  return {
      {"oracle", plan.variant.hasTables ? "table" : "lazy"},
      {"query_bound", plan.queryBound},
      {"enforces_query_bound", plan.variant.enforcesBound},
      {"hiding_variables", plan.hidingVariables},
      {"hiding_set", plan.variant.hidingSet},
      {"hiding_degree", plan.variant.hidingDegree},
      {"repetitions", {{"with_tests", plan.testing.repetitions}, {"trusting", plan.trusting.repetitions}}},
      {"sets", sets},
      {"vertices", vertices},
      {"oracles", oracles}};
}

} // namespace

cli::MoreInfo describe(cli::Session& session) {
  Protocol protocol(session.program());
  const Plan& plan = protocol.plan;
  const abi::BaseField& base = protocol.field.spec().base;
  std::optional<std::string> hello = helloToProver(session, protocol);
  cli::MoreInfo more;
  more.rows = {{"hello", hello.value_or("depends on the public inputs: give them as NAME=FILE")},
               {"oracle", plan.variant.hasTables ? "table" : "lazy"},
               {"sumcheck", plan.hidingVariables == 0 ? "plain"
                            : plan.variant.isWeak     ? "weak"
                                                      : "strong"},
               {"query bound",
                fmt::format("{}{}", plan.queryBound, plan.variant.enforcesBound ? "" : ", not enforced")}};
  if (plan.hidingVariables != 0)
    more.rows.emplace_back("commitments",
                           fmt::format("k = {}, degree {}, G = {{{}}}", plan.hidingVariables,
                                       plan.variant.hidingDegree,
                                       fmt::join(spellingsOf(plan.sets[plan.variant.hidingSet]), ", ")));
  Json members{{"hello", hello ? Json(*hello) : Json(nullptr)},
               {"word_bytes", base.wordBytes()},
               {"stored_one", base.toStored(1).get_str()},
               {"reduction", spellingsOf(protocol.field.spec().reduction)}};
  members.update(planAsJson(plan));
  more.addMembers = [members](Json& info) { info.update(members); };
  return more;
}

} // namespace spc::ipcp
