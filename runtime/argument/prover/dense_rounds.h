#pragma once

#include "runtime/argument/prover/rounds.h"

namespace spc::argument {

/// Rounds on arguments that are written out on all the bits. Binding the highest bit to r *folds* each
/// argument A into a table of half the size,
///
///     A'[x] = A[0, x] + r (A[1, x] - A[0, x]),
///
/// so all the rounds together cost about twice the first. Folding waits for the next pass, so that each
/// block is folded and evaluated while it is in the cache.
class DenseRounds : public Rounds {
public:
  struct Argument {
    /// On as many of the lowest bits as it has entries for, and constant in the others. With lanes it need
    /// not hold words.
    Table table;
    /// Otherwise it has one entry, which all the lanes share.
    bool hasLanes = true;
    /// Nothing else reads it, so it may be folded in place.
    bool isOwned = false;
  };

  /// An argument with lanes and fewer bits than this makes the blocks short.
  static constexpr unsigned blockBits = 10;

  /// The bits on which an argument with lanes is given, if it varies with those of `mask`.
  static uint64_t bitsToWriteOut(const RoundsSetup& setup, uint64_t mask);

  DenseRounds(RoundsSetup setup, std::vector<Argument> arguments);
  Elements finalValues() override;

private:
  /// The first pass is still to come, and the arguments are the narrow tables that the schedule expects.
  bool startsOnIntegers() const;
  unsigned roundsAtOnce() const override;
  Elements evaluate(unsigned count, const SamplePoints& points, bool skipsOne) override;
  void fold(const Element& challenge) override;

  /// An argument before and after the pending challenges. Both are empty if it lacks their bits.
  struct Folding {
    Table source;
    WritableTable folded;
  };
  /// Makes room for each argument's folded table, whose entries `foldBlock` then fills in.
  std::vector<Folding> beginFolding();
  /// `room` is for the words of a stacked source: `count` for each assignment of the pending bits.
  void foldBlock(const Folding& folding, uint64_t begin, uint64_t count, const WritableTable& room) const;
  /// Room for `count` words, if the table holds none.
  WritableTable roomFor(const Table& table, uint64_t count) const;

  std::vector<Argument> arguments_;
  /// The challenges that are not yet folded in, for the lowest of their bits first.
  Elements pending_;
  /// Their equality table, and the same for folding narrow tables.
  Table pendingWeights_, integerWeights_;
};

} // namespace spc::argument
