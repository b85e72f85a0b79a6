#pragma once

#include "runtime/argument/sumcheck/channel.h"

namespace spc::argument {

/// One round of a sumcheck, on a polynomial q of at most this degree.
struct Round {
  uint32_t degree = 1;
  /// With a coordinate z the claim is (1 - z) q(0) + z q(1), and otherwise q(0) + q(1).
  std::optional<Element> coordinate;

  /// The prover leaves out this coefficient. It follows from the claim, so a round cannot fail:
  /// a false claim leads to a false claim, and the last one is checked.
  uint32_t omittedCoefficient() const { return coordinate ? 0 : 1; }
};

/// Receives q, draws a challenge r, and replaces the claim by q(r). Returns r.
Element runRound(Channel& channel, const Round& round, Secrecy secrecy, Told& claim);

} // namespace spc::argument
