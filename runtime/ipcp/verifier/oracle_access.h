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
  virtual Element sum(uint32_t repetition, OracleId oracle, const Point& prefix) = 0;
};

/// An oracle that draws the polynomials itself.
class WitnessKeeper {
public:
  virtual ~WitnessKeeper() = default;
  /// Hands over the padded table that a witness oracle commits to: once, before any challenge.
  virtual void deposit(OracleId oracle, const Table& witness) = 0;
};

/// An oracle that only looks entries up.
class TableKeeper {
public:
  virtual ~TableKeeper() = default;
  /// Hands over a polynomial's value at every point, before any challenge. The points are in row-major order,
  /// with the elements in the order of Field::nth.
  virtual void store(uint32_t repetition, OracleId oracle, const Table& entries) = 0;
};

} // namespace spc::ipcp
