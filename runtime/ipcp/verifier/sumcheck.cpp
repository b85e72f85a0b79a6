#include "runtime/ipcp/verifier/sumcheck.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {

Claim verifySum(VerifierChannel& channel, const Variables& variables, Element total, Draw draw) {
  Point point;
  for (const Variable& variable : variables) {
    std::string round = std::to_string(point.size() + 1);
    Table message = channel.receive("g_" + round, variable.degree + 1);
    require(dot(message, variable.set->powerSums(message.size())) == total, Check::RoundSum);
    point.push_back(channel.challenge("c_" + round, excludedBy(draw, variable)));
    total = evaluate(message, point.back());
  }
  return {point, total};
}

Claim verifyWeakSum(VerifierChannel& channel, const Variables& variables, const Element& total,
                    const Reader& mask, const Element& maskTotal) {
  Element rho = channel.nonZeroChallenge("rho_2");
  Claim masked = verifySum(channel, variables, rho * total + maskTotal, Draw::Anywhere);
  return {masked.point, (masked.value - mask(masked.point)) * rho.inverse()};
}

void verifyOpening(VerifierChannel& channel, const CommitmentReaders& oracles, const Claim& claim,
                   const Element& auxiliaryTotal) {
  Claim term = verifyWeakSum(channel, oracles.hiding, claim.value, oracles.auxiliary, auxiliaryTotal);
  require(oracles.commitment(join(claim.point, term.point)) == term.value, Check::Opening);
}

Claim verifyStrongSum(VerifierChannel& channel, const Variables& variables, const Element& total,
                      const CommitmentReaders& mask) {
  Element maskTotal = channel.receiveElement("z_1"), auxiliaryTotal = channel.receiveElement("z_2");
  Element rho = channel.nonZeroChallenge("rho_1");
  Claim masked = verifySum(channel, variables, rho * total + maskTotal, Draw::OutsideSet);
  Element maskValue = channel.receiveElement("w");
  verifyOpening(channel, mask, {masked.point, maskValue}, auxiliaryTotal);
  return {masked.point, (masked.value - maskValue) * rho.inverse()};
}

} // namespace spc::ipcp
