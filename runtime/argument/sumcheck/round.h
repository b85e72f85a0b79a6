#pragma once

#include "runtime/argument/sumcheck/channel.h"

// One round of the sumcheck of Lund, Fortnow, Karloff and Nisan ("Algebraic Methods for Interactive Proof
// Systems"). The claim is that a polynomial g sums to v over all strings of bits. The prover sends
//
//     q(X) = sum over the other bits x of g(X, x) = c_0 + c_1 X + ... + c_d X^d,
//
// which must have q(0) + q(1) = v. The verifier draws r, and the new claim is that g(r, x) sums to q(r). If v
// is false, q cannot be the true polynomial, and two polynomials of degree d agree at d points at most. So
// the new claim is false too, except with probability d / |E|.
//
// If the sum has the weights eq(z, X) on this bit, q leaves that factor out, which lowers its degree by one.
// The equation is then (1 - z) q(0) + z q(1) = v. This is from Gruen, "Some Improvements for the PIOP for
// ZeroCheck". docs/sumcheck.md works through an example.
namespace spc::argument {

/// One round of a sumcheck, on a polynomial q of at most this degree.
struct Round {
  uint32_t degree = 1;
  /// With a coordinate z the claim is (1 - z) q(0) + z q(1), and otherwise q(0) + q(1).
  std::optional<Element> coordinate;

  /// The verifier does not check that equation, but solves it for this coefficient, which the prover leaves
  /// out. So a round cannot fail: a false claim leads to a false claim, and the caller checks the last.
  uint32_t omittedCoefficient() const { return coordinate ? 0 : 1; }
};

/// Receives q, draws a challenge r, and replaces the claim by q(r). Returns r.
Element runRound(Channel& channel, const Round& round, Secrecy secrecy, Told& claim);

} // namespace spc::argument
