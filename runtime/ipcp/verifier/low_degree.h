#pragma once

#include "runtime/ipcp/verifier/channel.h"
#include "runtime/ipcp/verifier/polynomial.h"

// The individual-degree test and self-correction. docs/ipcp-low-degree.md proves their error bounds.
namespace spc::ipcp {

/// The points `base + t * direction`, for each t in `parameters`. Each counts as one query.
struct Line {
  Point base, direction;
  Table parameters;

  static Line single(const Field& field, const Point& point);
  Point at(const Element& parameter) const;
};

/// An oracle's value at each point of a line.
using LineQuery = std::function<Table(const Line&)>;

/// An oracle that should be a polynomial in these variables, but may be any function.
class UntrustedOracle {
public:
  UntrustedOracle(const Field& field, Variables variables, LineQuery query, Random& coins);

  /// Throws Rejected, with constant probability if the oracle is not close to such a polynomial.
  void test() const;
  /// The value at `point` of the polynomial that the oracle is close to, as `lines` random lines
  /// through it show. Throws Rejected if they disagree. In a field too small for such lines, it is the
  /// oracle's own value.
  Element selfCorrect(const Point& point, unsigned lines) const;

private:
  /// Interpolates at the parameters 1 to degree + 1, and checks the result at `checks` random ones.
  Table restrictTo(Point base, Point direction, uint64_t degree, uint64_t checks, Check check) const;
  Point randomPoint() const;

  const Field& field_;
  Variables variables_;
  uint64_t totalDegree_ = 0;
  LineQuery query_;
  Random& coins_;
};

} // namespace spc::ipcp
