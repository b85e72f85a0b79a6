#pragma once

#include "runtime/abi/argument_schedule.h"
#include "runtime/argument/prover/fraction_level.h"
#include "runtime/core/tables/program.h"

namespace spc::argument {

/// The faster path for the leaves of a tree of fractions, which are half of it.
///
/// Most leaves are a range check's: their weight is one w in F for the whole part, and their key lies in F.
/// Two of them, with the keys a and b and the pole r, add up to
///
///     p = 2 w r - w (a + b),     q = r^2 - r (a + b) + a b.
///
/// So building the tree takes no product of two elements of E. Nor does the first round on the leaves, since
/// its summand p + lambda q is linear in a + b and a b. Folding keeps that shape, with two tables in place of
/// four.
///
/// A *group* is 2^plainGroupBits neighbouring pairs of such a part, with no padding. It takes this path for
/// as many rounds, after which it is one ordinary pair. Keys over E gain less, but take the path too.
class PlainLeaves {
public:
  static constexpr uint64_t pairsInGroup = powerOfTwo(abi::plainGroupBits);

  PlainLeaves(const Program& program, const abi::FractionKernels& kernels, uint64_t lanes);

  /// Groups come in increasing order. `first` counts pairs, and `keys` starts there.
  void addGroup(uint64_t first, const Element& weight, const Element& pole, const Table& keys);
  uint64_t pairs() const { return groups_.size() * pairsInGroup; }
  /// Writes a pair's sums into one child of `out`. Returns false if no group has that pair.
  bool addUp(uint64_t index, const Pair& out, unsigned child) const;

  /// Leaves the groups out of the level, and gives each room for its folded keys. Returns the room that is
  /// left.
  Pair takeFrom(FractionLevel& level, Pair room);
  /// Adds to a round's sums at 0, 1 and infinity what the groups give beyond what absent pairs would.
  void addSums(Elements& totals, const Element& lambda, const Table& laneWeights, const Table& indexWeights,
               bool skipsOne);
  void fold(const Element& challenge) { pending_ = challenge; }
  /// After plainGroupBits rounds: puts each group back into the level, as one shifted pair.
  void returnTo(FractionLevel& level, const Element& lambda);

private:
  struct Group {
    uint64_t first = 0;
    Element weight, pole;
    Table keys;
    Pair room;
  };
  struct Kernels {
    abi::Kernel numerator, denominator, sum, product, productSlope;
  };

  /// A block of the group's keys, after so many folds. Blocks 2i and 2i + 1 are pair i.
  abi::Stream keysAt(const Group& group, uint64_t block, unsigned folds) const;
  /// Applies the pending challenge, to make one pair from two.
  void foldPair(const Group& group, uint64_t index) const;
  const Kernels& kernelsFor(const Group& group, unsigned folds) const {
    return kernels_[folds != 0 || group.keys.isExtension() ? 1 : 0];
  }

  const Field& field_;
  std::vector<Kernels> kernels_;
  uint64_t lanes_;
  std::vector<Group> groups_;
  /// The challenges that are folded in, and the next one.
  unsigned folds_ = 0;
  std::optional<Element> pending_;
};

} // namespace spc::argument
