#include "runtime/ipcp/simulator/sumcheck.h"

namespace spc::ipcp {

WeakSumSimulator::WeakSumSimulator(const Field& field, Variables variables, Random& random)
    : variables_(std::move(variables)), mask_(field, variables_, random), masked_(field, variables_, random) {
}

Element WeakSumSimulator::queryMask(const Point& point) {
  if (rho_) {
    Element masked = masked_(point);
    return masked - *rho_ * summand_(point);
  }
  earlyQueries_.push_back(point);
  return mask_(point);
}

Point WeakSumSimulator::simulate(ProverChannel& channel, const Element& total, Reader summand, Draw draw) {
  rho_ = channel.nonZeroChallenge();
  summand_ = std::move(summand);
  masked_.condition({}, *rho_ * total + mask_({}));
  for (const Point& point : earlyQueries_)
    masked_.condition(point, *rho_ * summand_(point) + mask_(point));
  return proveSum(channel, variables_, std::ref(masked_), draw);
}

OpeningSimulator::OpeningSimulator(const Field& field, const Variables& variables, const Variables& hiding,
                                   Random& random)
    : commitment_(field, join(variables, hiding), random), opening_(field, hiding, random) {}

void OpeningSimulator::simulate(ProverChannel& channel, const Claim& claim) {
  // Below the query bound the answers so far are independent of the sum, so any value fits them.
  commitment_.condition(claim.point, claim.value);
  opening_.simulate(channel, claim.value, fixFirst(std::ref(commitment_), claim.point));
}

Point simulateStrongSum(ProverChannel& channel, const Variables& variables, const Element& total,
                        const Reader& summand, OpeningSimulator& mask, Random& random) {
  Element maskTotal = mask.committedTotal();
  channel.sendElement(maskTotal);
  channel.sendElement(mask.auxiliaryTotal());
  Element rho = channel.nonZeroChallenge();
  Sampler masked(channel.field, variables, random);
  masked.condition({}, rho * total + maskTotal);
  Point point = proveSum(channel, variables, std::ref(masked), Draw::OutsideSet);
  Element maskValue = masked(point) - rho * summand(point);
  channel.sendElement(maskValue);
  mask.simulate(channel, {point, maskValue});
  return point;
}

} // namespace spc::ipcp
