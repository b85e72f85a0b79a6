#include "runtime/argument/sumcheck/round.h"

namespace spc::argument {

Element runRound(Channel& channel, const Round& round, Secrecy secrecy, Told& claim) {
  SPC_ASSERT(round.degree >= 1);
  const Element& one = channel.field().one();
  std::vector<Told> sent;
  sent.reserve(round.degree);
  for (uint32_t i = 0; i < round.degree; ++i)
    sent.push_back(channel.receive(secrecy));
  // r is drawn only now that q is fixed. q(r) is linear in the claim and the coefficients, so the same code
  // serves when they are hidden.
  Element r = channel.challenge(), power = r;

  if (round.coordinate) {
    // claim = c0 + z (c1 + c2 + ...), so q(r) = claim + sum ci (r^i - z).
    for (const Told& coefficient : sent) {
      claim = channel.addScaled(claim, power - *round.coordinate, coefficient);
      power *= r;
    }
    return r;
  }
  // claim = 2 c0 + c1 + c2 + ..., so q(r) = r claim + c0 (1 - 2r) + sum over i >= 2 of ci (r^i - r).
  claim = channel.addScaled(channel.scale(r, claim), one - r - r, sent[0]);
  for (size_t i = 1; i < sent.size(); ++i) {
    power *= r;
    claim = channel.addScaled(claim, power - r, sent[i]);
  }
  return r;
}

} // namespace spc::argument
