#pragma once

#include "runtime/abi/bit_plan.h"
#include "runtime/argument/prover/folded_tables.h"
#include "runtime/argument/prover/rounds.h"

namespace spc::argument {

/// Rounds on operands that are packed bits. In the highest m bits the combiner is C + A_1 B_1 + A_2 B_2 +
/// ..., with multilinear parts. The rounds go in three stretches.
///
///     1. The first k take the products on a grid of bits: see bit_grid.h.
///     2. The next m - k take them on the factors, which are now written out over E, 2^k times shorter.
///     3. The rest are dense rounds on the operands themselves, 2^m times shorter.
///
/// C is linear, so for the first two it is enough to have its sums over all the other bits.
class BitRounds : public Rounds {
public:
  /// Each operand lies on bits that get a round. There are no merged weights.
  BitRounds(RoundsSetup setup, const abi::BitRoundsPlan& plan, const abi::Summand& summand,
            const TableStore& store, FoldedTables& folded);

  Elements polynomial(const Round& round, const std::optional<Element>& claim) override;
  void bind(const Element& challenge) override;
  Elements finalValues() override { return dense_->finalValues(); }

private:
  unsigned roundsAtOnce() const override { return plan_.rounds; }
  Elements evaluate(unsigned count, const SamplePoints& points, bool skipsOne) override;
  void fold(const Element&) override {}

  /// The sum's weights on the bits that get a round, from the lowest but `first` up to the lowest `end`.
  Table weightsOn(unsigned first, unsigned end) const;
  unsigned bitsLeft() const { return std::popcount(whole_.mask) - done_; }
  /// For the rounds that are left.
  RoundsSetup rest() const;
  void moveToFactors();
  void moveToOperands();

  const abi::BitRoundsPlan& plan_;
  const abi::Summand& summand_;
  FoldedTables& folded_;
  abi::Kernel productKernel_ = nullptr;
  std::vector<Strided> operands_;
  /// The step's own setup, whose point takes each challenge.
  RoundsSetup whole_;
  unsigned done_ = 0;
  /// The weighted sums of C, by the bits that are left of the first m.
  WritableTable linear_;
  /// What the grid was given, if the second stretch needs it: each factor, by chunk and then by corner.
  std::vector<WritableBuffer> factors_;
  /// Runs the stretch at hand, after the first.
  std::unique_ptr<Rounds> dense_;
};

} // namespace spc::argument
