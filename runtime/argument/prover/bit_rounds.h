#pragma once

#include "runtime/abi/bit_plan.h"
#include "runtime/argument/prover/rounds.h"
#include "runtime/core/algebra/strided.h"

namespace spc::argument {

/// Rounds on arguments that are packed bits. In the highest k bits the combiner is C + A_1 B_1 + A_2 B_2 +
/// ..., with multilinear parts, so it is fixed by its values on the grid {0, 1, infinity}^k. There a part is
/// still a bit: at infinity, a factor is the exclusive or of its two halves and C is zero. So each of the 3^k
/// grid points takes a few operations on whole vectors of bits, and one sum of the weights where the result
/// is set.
///
/// Only after those k rounds are the arguments written out over E, 2^k times shorter, for dense rounds.
class BitRounds : public Rounds {
public:
  /// Each argument lies on bits that get a round. There are no merged weights.
  BitRounds(RoundsSetup setup, const abi::BitRoundsPlan& plan, std::vector<Strided> arguments);

  Elements polynomial(const Round& round, const std::optional<Element>& claim) override;
  void bind(const Element& challenge) override;
  Elements finalValues() override { return later_->finalValues(); }

private:
  unsigned roundsAtOnce() const override { return plan_.rounds; }
  Elements evaluate(unsigned count, const SamplePoints& points, bool skipsOne) override;
  void fold(const Element& challenge) override;
  void moveToExtension();

  const abi::BitRoundsPlan& plan_;
  std::vector<Strided> arguments_;
  RoundsSetup laterSetup_;
  std::unique_ptr<Rounds> later_;
};

} // namespace spc::argument
