#pragma once

#include "runtime/abi/opening_plan.h"
#include "runtime/argument/sumcheck/round.h"

// The verifier's side of an opening. opening.cpp has the protocol.
namespace spc::argument {

/// What the verifier has of one level before it is opened. A leaf is a salt if the level is blinded,
/// then the column's entries plane by plane, then the mask row's entry unless that has its own tree.
struct Roots {
  /// What is committed, for the reason of a refusal.
  std::string name;
  Over rowsOver = Over::Base;
  Digest rows{};
  /// A published commitment is older than the proof, so its mask has a tree of its own.
  std::optional<Digest> mask;
};

/// A round of the sumcheck between two levels, whose summand is a product of two multilinear polynomials.
inline const Round rowRound{.degree = 2};

/// Checks that the committed vector's extension at `point` is `value`. Each of the point's
/// coordinates for the row bits must be a challenge drawn after the commitment.
void verifyOpening(Channel& channel, const abi::OpeningPlan& plan, const Roots& roots, const Elements& point,
                   const Told& value);

/// Checks all the constraints that the channel has collected on the pad.
void verifyPad(Channel& channel, const abi::OpeningPlan& plan, const Digest& root);

/// y + rho * mu, for the mask's value mu and a fresh rho that is not zero.
struct Masked {
  Told value;
  Element rho;
};
Masked receiveMask(Channel& channel, const Told& y, Secrecy secrecy);

} // namespace spc::argument
