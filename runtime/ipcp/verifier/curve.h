#pragma once

#include "runtime/ipcp/verifier/sumcheck.h"

namespace spc::ipcp {

/// The curve of least degree that passes through the claims' points, the j-th at Field::nth(j). It
/// lets one query check them all. An oracle's later variables stay at `suffix`.
class Curve {
public:
  Curve(const Field& field, const Claims& claims, Point suffix, const Variables& oracle);

  Point at(const Element& parameter) const;
  /// Of the oracle along the curve.
  uint64_t degree() const { return degree_; }

private:
  PointSet nodes_;
  std::vector<Table> coordinates_;
  Point suffix_;
  uint64_t degree_ = 0;
};

/// Receives the oracle's restriction to the curve, checks it with one query, and returns it.
Table verifyRestriction(VerifierChannel& channel, const Curve& curve, const Reader& oracle);

} // namespace spc::ipcp
