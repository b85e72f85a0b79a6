#pragma once

#include "runtime/ipcp/plan/plan.h"

// The sizes and error bounds of the low-degree tests, as docs/ipcp-low-degree.md proves them.
namespace spc::ipcp {

/// What the bounds need to know of an oracle.
struct OracleSize {
  uint64_t variables = 0, totalDegree = 0;
  static OracleSize of(const OraclePlan& oracle);
};

/// The proof's n, which is D + 2 for the total degree D: the queries that check a line at one point.
constexpr uint64_t lineQueries(uint64_t totalDegree) { return totalDegree + 2; }

/// The random points at which the total-degree test checks its line. With 14 n of them, a line that is wrong
/// at a share 1 / (10 n) of its points passes with probability at most e^-1.4, which is below 1/4.
constexpr uint64_t totalDegreeChecks(uint64_t totalDegree) {
  constexpr uint64_t checksPerQuery = 14;
  return checksPerQuery * lineQueries(totalDegree);
}

/// An oracle is *close* if it differs from a polynomial of its degrees in at most this share of points.
double closeness(OracleSize oracle);
/// The most probability with which an oracle that is not close passes the tests. It is 1 where the
/// field is too small for the proof.
double testError(OracleSize oracle, double log2FieldSize);
/// The most probability with which self-correction gives a wrong value for a close oracle.
double correctionError(OracleSize oracle, double log2FieldSize, unsigned lines);

/// Whether a line in a field of this size has more points than it takes to fix a polynomial of this degree.
/// If not, every function on it is such a polynomial, and the check is left out.
inline bool fitsOnLine(uint64_t degree, const mpz_class& fieldSize) {
  return fieldSize >= lineQueries(degree);
}

/// The queries to test an oracle, and to read `reads` values by self-correction on `lines` lines each.
uint64_t testQueries(const OraclePlan& oracle, const mpz_class& fieldSize, uint64_t reads, unsigned lines);

} // namespace spc::ipcp
