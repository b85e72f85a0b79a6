#pragma once

#include "runtime/ipcp/messages/sumcheck.h"
#include "runtime/ipcp/oracle/sampler.h"

// Straight-line simulators. Each stands in for the prover and for its oracles at once: the verifier
// may query those before, during and after the conversation, and is never rewound. They
// follow Chiesa, Forbes and Spooner, Section 4.5 and Lemma 6.7.
//
// The real prover draws a mask, and sends the rounds of Q = rho F + mask. Q is then uniform among the
// polynomials with the right total. So a simulator draws Q instead, which needs no knowledge of F, and works
// out the mask as Q - rho F at the few points where the verifier sees it.
namespace spc::ipcp {

/// For the weak sumcheck. It needs one value of the summand for each query to the mask.
class WeakSumSimulator {
public:
  WeakSumSimulator(const Field& field, Variables variables, Random& random);

  Element maskTotal() { return mask_({}); }
  Element queryMask(const Point& point);
  /// Stands in for proveWeakSum. It keeps `summand` for later queries.
  Point simulate(ProverChannel& channel, const Element& total, Reader summand, Draw draw = Draw::Anywhere);

private:
  Variables variables_;
  Sampler mask_;
  std::vector<Point> earlyQueries_;
  /// Once rho is known, rho F + mask is sampled, and the mask follows from it.
  Sampler masked_;
  std::optional<Element> rho_;
  Reader summand_;
};

/// For a commitment and one opening. It needs only the value that is opened.
class OpeningSimulator {
public:
  OpeningSimulator(const Field& field, const Variables& variables, const Variables& hiding, Random& random);

  /// The total of a uniformly random message.
  Element committedTotal() { return commitment_({}); }
  Element auxiliaryTotal() { return opening_.maskTotal(); }
  Element queryCommitment(const Point& point) { return commitment_(point); }
  Element queryAuxiliary(const Point& point) { return opening_.queryMask(point); }
  /// Stands in for proveOpening.
  void simulate(ProverChannel& channel, const Claim& claim);

private:
  Sampler commitment_;
  WeakSumSimulator opening_;
};

/// Stands in for proveStrongSum, with `mask` as its oracles. It asks for one value of the summand.
Point simulateStrongSum(ProverChannel& channel, const Variables& variables, const Element& total,
                        const Reader& summand, OpeningSimulator& mask, Random& random);

} // namespace spc::ipcp
