#include "runtime/ipcp/verifier/sumcheck.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {

Claim verifySum(VerifierChannel& channel, const Variables& variables, Element total, Draw draw) {
  Point point;
  for (const Variable& variable : variables) {
    std::string round = std::to_string(point.size() + 1);
    Table message = channel.receive("g_" + round, variable.degree + 1);
    // If the total is false, a message that passes is not the true g_i, and the two agree at few c_i.
    require(dot(message, variable.set->powerSums(message.size())) == total, Check::RoundSum);
    point.push_back(channel.challenge("c_" + round, excludedBy(draw, variable)));
    total = evaluate(message, point.back());
  }
  return {point, total};
}

namespace {

// The mask's total was stated first, so a lie about it makes up for a false total for one rho at most.
Claim verifyMaskedSum(VerifierChannel& channel, const Variables& variables, const Element& total,
                      const Reader& mask, const Element& maskTotal, std::string_view rhoLabel, Draw draw) {
  Element rho = channel.nonZeroChallenge(rhoLabel);
  Claim masked = verifySum(channel, variables, rho * total + maskTotal, draw);
  return {masked.point, (masked.value - mask(masked.point)) * rho.inverse()};
}

} // namespace

Claim verifyWeakSum(VerifierChannel& channel, const Variables& variables, const Element& total,
                    const Reader& mask, const Element& maskTotal) {
  return verifyMaskedSum(channel, variables, total, mask, maskTotal, "rho_2", Draw::Anywhere);
}

// The edges are read at its point, and a randomised extension is random only outside the sets.
Claim verifyStatedWeakSum(VerifierChannel& channel, const Variables& variables, const Element& total,
                          const Reader& mask) {
  Element maskTotal = channel.receiveElement("z");
  return verifyMaskedSum(channel, variables, total, mask, maskTotal, "rho", Draw::OutsideSet);
}

void verifyOpening(VerifierChannel& channel, const CommitmentReaders& oracles, const Claim& claim,
                   const Element& auxiliaryTotal) {
  Claim term = verifyWeakSum(channel, oracles.hiding, claim.value, oracles.auxiliary, auxiliaryTotal);
  // The sumcheck has only moved the claim to one value of Z. This query is what ties it to the oracle.
  require(oracles.commitment(join(claim.point, term.point)) == term.value, Check::Opening);
}

Claim verifyStrongSum(VerifierChannel& channel, const Variables& variables, const Element& total,
                      const CommitmentReaders& mask) {
  Element maskTotal = channel.receiveElement("z_1"), auxiliaryTotal = channel.receiveElement("z_2");
  Element rho = channel.nonZeroChallenge("rho_1");
  // A point inside the sets would make F(c) one of the terms that are to be hidden.
  Claim masked = verifySum(channel, variables, rho * total + maskTotal, Draw::OutsideSet);
  Element maskValue = channel.receiveElement("w");
  // Unchecked, w would let the prover turn a false last claim into the true F(c).
  verifyOpening(channel, mask, {masked.point, maskValue}, auxiliaryTotal);
  return {masked.point, (masked.value - maskValue) * rho.inverse()};
}

} // namespace spc::ipcp
