#include "runtime/ipcp/plan/bounds.h"

#include <cmath>

namespace spc::ipcp {

OracleSize OracleSize::of(const OraclePlan& oracle) {
  OracleSize size{.variables = oracle.variables.size()};
  for (const VariablePlan& variable : oracle.variables)
    size.totalDegree += variable.degree;
  return size;
}

double closeness(OracleSize oracle) { return 1 / (8 * (static_cast<double>(oracle.totalDegree) + 2)); }

double testError(OracleSize oracle, double log2FieldSize) {
  double n = static_cast<double>(oracle.totalDegree) + 2, inverseSize = std::exp2(-log2FieldSize);
  if (2000 * n * n * inverseSize > 1)
    return 1;
  double goodLines = std::min(1.0, 0.25 + 162 * static_cast<double>(oracle.variables) * n * inverseSize);
  double lineSlack = 1 / (10 * n), checks = static_cast<double>(totalDegreeChecks(oracle.totalDegree));
  return goodLines + (1 - goodLines) * std::exp(-lineSlack * checks);
}

double correctionError(OracleSize oracle, double log2FieldSize, unsigned lines) {
  double oneLine =
      closeness(oracle) + static_cast<double>(oracle.totalDegree + 1) * std::exp2(-log2FieldSize);
  return std::pow(std::min(1.0, oneLine), lines);
}

uint64_t testQueries(OracleSize oracle, unsigned lines) {
  uint64_t total = oracle.totalDegree + 1 + totalDegreeChecks(oracle.totalDegree);
  uint64_t individual = oracle.totalDegree + 2 * oracle.variables;
  return total + individual + lines * (oracle.totalDegree + 2);
}

} // namespace spc::ipcp
