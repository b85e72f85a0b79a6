#include "runtime/ipcp/oracle/oracle.h"

#include "runtime/ipcp/oracle/commitment.h"
#include "runtime/ipcp/oracle/sampler.h"

namespace spc::ipcp {

Table valuesOnLine(const Variables& variables, const Reader& polynomial, const Line& line) {
  const Field& field = line.parameters.field();
  uint64_t degree = 0;
  for (size_t i = 0; i < variables.size(); ++i)
    degree += line.direction[i].isZero() ? 0 : variables[i].degree;
  auto along = [&](const Element& parameter) { return polynomial(line.at(parameter)); };
  if (line.parameters.size() > degree + 1 && field.spec().size() > degree)
    return evaluate(interpolate(field, degree, along), line.parameters);
  WritableTable values(field, Over::Extension, line.parameters.size());
  for (uint64_t i = 0; i < values.size(); ++i)
    values.set(i, along(line.parameters[i]));
  return values;
}

Table BoundedOracle::query(uint32_t repetition, OracleId oracle, const Line& line) {
  const Plan& plan = protocol_.plan;
  if (oracle >= plan.oracles.size() || line.base.size() != plan.oracles[oracle].variables.size() ||
      line.direction.size() != line.base.size())
    throw Refused("the oracle refuses a query that is not a point of one of its polynomials");
  if (plan.variant.enforcesBound && line.parameters.size() >= plan.queryBound - queries_)
    throw Refused("the oracle refuses query number " + std::to_string(plan.queryBound) +
                  ", which is the query bound");
  queries_ += line.parameters.size();
  return valuesOn(repetition, oracle, line);
}

Oracle::Oracle(const Protocol& protocol, Random& random)
    : BoundedOracle(protocol), random_(random), polynomials_(protocol.mostRepetitions(), [this] {
        std::vector<Polynomial> polynomials(protocol_.plan.oracles.size());
        for (OracleId oracle = 0; oracle < polynomials.size(); ++oracle)
          polynomials[oracle] = draw(oracle);
        return polynomials;
      }) {}

void Oracle::deposit(OracleId oracle, const Table& witness) {
  const Plan& plan = protocol_.plan;
  if (oracle >= plan.oracles.size() || !plan.oracles[oracle].witness ||
      witness.size() != plan.vertices[*plan.oracles[oracle].witness].layout.paddedEntries())
    throw Refused("the oracle refuses a table that is not one of this program's witnesses");
  if (!witnesses_.emplace(oracle, witness.clone()).second)
    throw Refused("the oracle refuses to replace a witness");
}

Element Oracle::sum(uint32_t repetition, OracleId oracle, const Point& prefix) {
  const Plan& plan = protocol_.plan;
  if (oracle >= plan.oracles.size() || prefix.size() > plan.oracles[oracle].variables.size())
    throw Refused("the oracle refuses a sum that is not of one of its polynomials");
  return polynomials_.at(Polynomials::Prover, repetition)[oracle](prefix);
}

Table Oracle::valuesOn(uint32_t repetition, OracleId oracle, const Line& line) {
  return valuesOnLine(protocol_.oracleVariables(oracle),
                      std::ref(polynomials_.at(Polynomials::Verifier, repetition)[oracle]), line);
}

Polynomial Oracle::draw(OracleId oracle) const {
  auto witness = witnesses_.find(oracle);
  if (protocol_.plan.oracles[oracle].witness && witness == witnesses_.end())
    throw Refused("the oracle answers nothing until it has every witness");
  return drawOracle(
      protocol_, oracle, witness == witnesses_.end() ? Table() : witness->second,
      [&](const Variables& variables) { return randomPolynomial(protocol_.field, variables, random_); });
}

} // namespace spc::ipcp
