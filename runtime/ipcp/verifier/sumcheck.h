#pragma once

#include "runtime/ipcp/verifier/channel.h"
#include "runtime/ipcp/verifier/polynomial.h"

// The verifier's side of the three sumchecks and of an opening. Each sumcheck reduces "F sums to
// `total`" to a claim on F at one point, which is false, with high probability, if the total is.
namespace spc::ipcp {

/// An oracle's value at a whole point.
using Reader = std::function<Element(const Point&)>;

/// Where a round's challenge comes from. Zero knowledge needs it outside the variable's set.
enum class Draw { Anywhere, OutsideSet };

inline Excluded excludedBy(Draw draw, const Variable& variable) {
  return draw == Draw::OutsideSet ? Excluded(variable.set->elements()) : Excluded();
}

/// The plain sumcheck.
Claim verifySum(VerifierChannel& channel, const Variables& variables, Element total, Draw draw);

/// The weak zero-knowledge sumcheck: the plain one on rho F + mask. The prover has already stated
/// the mask's total.
Claim verifyWeakSum(VerifierChannel& channel, const Variables& variables, const Element& total,
                    const Reader& mask, const Element& maskTotal);

/// The algebraic commitment to Q(X) is an oracle Z(X, Y) whose sum over the `hiding` variables Y is
/// Q(X). With no variables X it commits to an element. Each opening spends an oracle A(Y).
struct CommitmentReaders {
  Variables hiding;
  Reader commitment, auxiliary;
};

/// Checks a claim on the committed polynomial. The prover has already stated A's total.
void verifyOpening(VerifierChannel& channel, const CommitmentReaders& oracles, const Claim& claim,
                   const Element& auxiliaryTotal);

/// The strong zero-knowledge sumcheck, whose mask is committed to and opened at one point.
Claim verifyStrongSum(VerifierChannel& channel, const Variables& variables, const Element& total,
                      const CommitmentReaders& mask);

} // namespace spc::ipcp
