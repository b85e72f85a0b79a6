#pragma once

#include "runtime/argument/prover/rounds.h"
#include "runtime/core/algebra/factor.h"
#include "runtime/core/algebra/join.h"

namespace spc::argument {

/// Rounds on arguments that each keep to their own bits. A round visits only the points at which no
/// sparse factor, and no guard on bits that are still 0 or 1, is zero.
class StreamedRounds : public Rounds {
public:
  /// The arguments that are sparse must be factors of the combiner.
  StreamedRounds(RoundsSetup setup, std::vector<Factor> arguments, std::vector<Support> guards);
  Elements finalValues() override;

private:
  Elements evaluate(unsigned count, const SamplePoints& points, bool skipsOne) override;
  void fold(const Element& challenge) override;
  std::vector<Support> supportsWithin(uint64_t rest) const;

  std::vector<Factor> arguments_;
  /// Whether the kernels take an entry for each lane.
  std::vector<bool> hasLanes_;
  std::vector<Support> guards_;
};

} // namespace spc::argument
