#pragma once

#include "runtime/argument/commitment/columns.h"
#include "runtime/argument/sumcheck/round.h"

// The verifier's side of an opening. opening.cpp has the protocol.
namespace spc::argument {

/// A round of the sumcheck between two levels, whose summand is a product of two multilinear polynomials.
inline const Round rowRound{.degree = 2};

/// Checks that the committed vector's extension at `point` is `value`. Each of the point's
/// coordinates for the row bits must be a challenge drawn after the commitment. If the plan carries the pad,
/// this also checks all the constraints that the channel has collected.
void verifyOpening(Channel& channel, const abi::OpeningPlan& plan, const Roots& roots, const Elements& point,
                   const Told& value);

/// Checks those constraints on a pad that has a tree of its own.
void verifyPad(Channel& channel, const abi::OpeningPlan& plan, const Digest& root);

/// y + rho * mu, for the mask's value mu and a fresh rho that is not zero.
struct Masked {
  Told value;
  Element rho;
};
Masked receiveMask(Channel& channel, const Told& y, Secrecy secrecy);

/// The claim <b + sigma w, v + sigma pad> = value, which stands for a claim on <b, v> and for all the
/// constraints, merged into one on <w, pad>.
struct Joined {
  Element value, sigma;
  /// sigma w.
  WritableTable padWeights;
};
/// The prover's `beforeCrossTerm` gets w, and says <b, pad> + <w, v>.
Joined joinPad(Channel& channel, const Told& masked,
               const std::function<void(const Table&)>& beforeCrossTerm = {});

} // namespace spc::argument
