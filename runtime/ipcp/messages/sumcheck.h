#pragma once

#include "runtime/ipcp/verifier/curve.h"

// The prover's side of runtime/ipcp/verifier/sumcheck.h. Each sumcheck returns the verifier's point.
namespace spc::ipcp {

Point proveSum(ProverChannel& channel, const Variables& variables, const Polynomial& summand, Draw draw);

/// rho F + mask. It draws on both, so they must outlive it.
Polynomial maskedSummand(const Element& rho, const Polynomial& summand, const Polynomial& mask);

/// The mask's total has already been sent.
Point proveWeakSum(ProverChannel& channel, const Variables& variables, const Polynomial& summand,
                   const Polynomial& mask);

Point proveStatedWeakSum(ProverChannel& channel, const Variables& variables, const Polynomial& summand,
                         const Polynomial& mask);

struct CommitmentPolynomials {
  Variables hiding;
  Polynomial commitment, auxiliary;
};

/// Proves the committed polynomial's value at `point`. That value and the auxiliary polynomial's
/// total have already been sent.
void proveOpening(ProverChannel& channel, const CommitmentPolynomials& oracles, const Point& point);

Point proveStrongSum(ProverChannel& channel, const Variables& variables, const Polynomial& summand,
                     const CommitmentPolynomials& mask);

/// The prover's side of verifyRestriction.
void proveRestriction(ProverChannel& channel, const Curve& curve, const Polynomial& oracle);

} // namespace spc::ipcp
