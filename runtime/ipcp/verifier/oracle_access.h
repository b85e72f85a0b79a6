#pragma once

#include "runtime/ipcp/plan/plan.h"
#include "runtime/ipcp/verifier/low_degree.h"

// What each of the other two parties may ask of the oracle. Every repetition has its own
// polynomials, and a party that has asked about one cannot go back to an earlier one.
namespace spc::ipcp {

/// Values at points, fewer than b in all.
class VerifierOracle {
public:
  virtual ~VerifierOracle() = default;
  virtual Table query(uint32_t repetition, OracleId oracle, const Line& line) = 0;
};

/// Any number of partial sums.
class ProverOracle {
public:
  virtual ~ProverOracle() = default;
  /// Hands over the padded table that a witness oracle commits to: once, before any challenge.
  virtual void deposit(OracleId oracle, const Table& witness) = 0;
  virtual Element sum(uint32_t repetition, OracleId oracle, const Point& prefix) = 0;
};

} // namespace spc::ipcp
