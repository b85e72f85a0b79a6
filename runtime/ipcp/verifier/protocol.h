#pragma once

#include "runtime/core/tables/program.h"
#include "runtime/ipcp/plan/plan.h"
#include "runtime/ipcp/verifier/polynomial.h"

namespace spc::ipcp {

/// A compiled program's plan, opened: all that the three parties share before they see any data.
class Protocol {
public:
  explicit Protocol(const Program& program);
  Protocol(const Protocol&) = delete;
  Protocol& operator=(const Protocol&) = delete;

  Sets sets(const std::vector<SetId>& ids) const;
  Variables variables(const std::vector<VariablePlan>& plans) const;
  Variables oracleVariables(OracleId oracle) const { return variables(plan.oracles[oracle].variables); }
  /// The k variables Y of every commitment.
  Variables hiding() const {
    return Variables(plan.hidingVariables, {plan.variant.hidingDegree, &sets_[plan.variant.hidingSet]});
  }
  uint32_t mostRepetitions() const { return std::max(plan.testing.repetitions, plan.trusting.repetitions); }

  const Program& program;
  const Field& field;
  const Plan plan;

private:
  std::vector<PointSet> sets_;
};

} // namespace spc::ipcp
