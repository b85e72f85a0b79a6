#include "runtime/ipcp/plan/bounds.h"

#include <cmath>

namespace spc::ipcp {
namespace {

// The constants of the proof, for a field of q elements and an oracle in m variables.

/// An oracle is close within delta = 1 / (8 n), and a line is good within eta = 1 / (10 n).
constexpr double closenessDivisor = 8, lineSlackDivisor = 10;
/// The proof needs q >= 2000 n^2.
constexpr double leastFieldFactor = 2000;
/// An oracle is close if a share gamma = 1/4 + 162 m n / q of its lines are good.
constexpr double leastGoodLines = 0.25, lossPerVariable = 162;

} // namespace

OracleSize OracleSize::of(const OraclePlan& oracle) {
  OracleSize size{.variables = oracle.variables.size()};
  for (const VariablePlan& variable : oracle.variables)
    size.totalDegree += variable.degree;
  return size;
}

double closeness(OracleSize oracle) {
  return 1 / (closenessDivisor * static_cast<double>(lineQueries(oracle.totalDegree)));
}

double testError(OracleSize oracle, double log2FieldSize) {
  double n = static_cast<double>(lineQueries(oracle.totalDegree)), inverseSize = std::exp2(-log2FieldSize);
  if (leastFieldFactor * n * n * inverseSize > 1)
    return 1;
  double goodLines = std::min(1.0, leastGoodLines + lossPerVariable * static_cast<double>(oracle.variables) *
                                                        n * inverseSize);
  double lineSlack = 1 / (lineSlackDivisor * n),
         checks = static_cast<double>(totalDegreeChecks(oracle.totalDegree));
  return goodLines + (1 - goodLines) * std::exp(-lineSlack * checks);
}

double correctionError(OracleSize oracle, double log2FieldSize, unsigned lines) {
  double oneLine =
      closeness(oracle) + static_cast<double>(oracle.totalDegree + 1) * std::exp2(-log2FieldSize);
  return std::pow(std::min(1.0, oneLine), lines);
}

uint64_t testQueries(const OraclePlan& oracle, const mpz_class& fieldSize, uint64_t reads, unsigned lines) {
  uint64_t degree = OracleSize::of(oracle).totalDegree, queries = reads;
  if (fitsOnLine(degree, fieldSize))
    queries = degree + 1 + totalDegreeChecks(degree) + reads * lines * lineQueries(degree);
  for (const VariablePlan& variable : oracle.variables)
    queries += fitsOnLine(variable.degree, fieldSize) ? lineQueries(variable.degree) : 0;
  return queries;
}

} // namespace spc::ipcp
