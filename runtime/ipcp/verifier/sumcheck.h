#pragma once

#include "runtime/ipcp/verifier/channel.h"
#include "runtime/ipcp/verifier/polynomial.h"

// The verifier's side of the three sumchecks and of an opening. Numbers refer to Chiesa, Forbes and Spooner,
// "A Zero Knowledge Sumcheck and its Applications". Each sumcheck reduces "F sums to `total`" to a claim on F
// at one point, which is false, with high probability, if the total is.
//
// *Plain* (Section 4.5). In round i the prover sends g_i, the sum of F over the variables after the i-th. The
// verifier checks that g_i sums to the total, draws c_i, and takes g_i(c_i) as the new total. This leaks
// partial sums of F.
//
// *Weak* (Section 4.5). The prover has put a random polynomial A in an oracle, and stated its sum z. The two
// run the plain sumcheck on rho F + A, with the total rho `total` + z. The messages are now random, but each
// query to A shows the verifier one value of F.
//
// *Strong* (Construction 6.6). The mask is the sum over y of an oracle Z(X, y). Fewer than 2^k queries, for k
// *hiding* variables y, say nothing of such sums. The prover states the mask's value w at the last point c
// only, and proves it by a weak sumcheck of Z(c, y). So the verifier learns just F(c).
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

/// The same as a vertex's own sumcheck, in which the prover states the mask's total first.
Claim verifyStatedWeakSum(VerifierChannel& channel, const Variables& variables, const Element& total,
                          const Reader& mask);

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
