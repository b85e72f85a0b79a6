#include "runtime/ipcp/messages/sumcheck.h"

namespace spc::ipcp {
namespace {

Point proveMaskedSum(ProverChannel& channel, const Variables& variables, const Polynomial& summand,
                     const Polynomial& mask, Draw draw) {
  Element rho = channel.nonZeroChallenge();
  return proveSum(channel, variables, maskedSummand(rho, summand, mask), draw);
}

} // namespace

Polynomial maskedSummand(const Element& rho, const Polynomial& summand, const Polynomial& mask) {
  return [rho, &summand, &mask](const Point& prefix) {
    Element value = rho * summand(prefix);
    return value + mask(prefix);
  };
}

// Round i sends g_i(X), the sum of the summand at (c_1, ..., c_(i-1), X) over the later variables.
Point proveSum(ProverChannel& channel, const Variables& variables, const Polynomial& summand, Draw draw) {
  Point point;
  for (const Variable& variable : variables) {
    point.emplace_back();
    channel.send(interpolate(channel.field, variable.degree, [&](const Element& node) {
      point.back() = node;
      return summand(point);
    }));
    point.back() = channel.challenge(excludedBy(draw, variable));
  }
  return point;
}

Point proveWeakSum(ProverChannel& channel, const Variables& variables, const Polynomial& summand,
                   const Polynomial& mask) {
  return proveMaskedSum(channel, variables, summand, mask, Draw::Anywhere);
}

Point proveStatedWeakSum(ProverChannel& channel, const Variables& variables, const Polynomial& summand,
                         const Polynomial& mask) {
  channel.sendElement(mask({}));
  return proveMaskedSum(channel, variables, summand, mask, Draw::OutsideSet);
}

void proveOpening(ProverChannel& channel, const CommitmentPolynomials& oracles, const Point& point) {
  proveWeakSum(channel, oracles.hiding, fixFirst(oracles.commitment, point), oracles.auxiliary);
}

Point proveStrongSum(ProverChannel& channel, const Variables& variables, const Polynomial& summand,
                     const CommitmentPolynomials& mask) {
  // z_1 and z_2, the totals of Z and A.
  channel.sendElement(mask.commitment({}));
  channel.sendElement(mask.auxiliary({}));
  Point point = proveMaskedSum(channel, variables, summand, mask.commitment, Draw::OutsideSet);
  // w, the sum over y of Z(c, y).
  channel.sendElement(mask.commitment(point));
  proveOpening(channel, mask, point);
  return point;
}

void proveRestriction(ProverChannel& channel, const Curve& curve, const Polynomial& oracle) {
  channel.send(interpolate(channel.field, curve.degree(),
                           [&](const Element& parameter) { return oracle(curve.at(parameter)); }));
  channel.challenge({});
}

} // namespace spc::ipcp
