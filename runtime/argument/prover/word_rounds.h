#pragma once

#include "runtime/argument/prover/rounds.h"
#include "runtime/core/algebra/bit_sums.h"

// The prover's side of verifier/ring_switch.cpp, which has the protocol and the letters.
namespace spc::argument {

/// H_j for each j < n, from the words T and each e_j.
Elements partialSums(const Table& words, const Elements& r, const Table& coefficients);

/// The rounds on the sum of Phi(w) T[w]. The weight Phi(w) is phi(eq(r, w)), where
///
///     phi(x) = sum over j of g_j e_j x^(2^-j)
///
/// is linear over GF(2), and so a sum over the bits of x. The first pass writes the weights out. The second
/// folds them into their lower half, and the words into the upper half, so one table serves throughout.
class WordRounds : public Rounds {
public:
  /// `factors` has each g_j e_j.
  WordRounds(Table words, const Elements& r, const Table& factors, KnownPoints& knownPoints);
  /// T at the last point.
  Elements finalValues() override;

private:
  Elements evaluate(unsigned count, const SamplePoints& points, bool skipsOne) override;
  void fold(const Element& challenge) override { pending_ = challenge; }

  /// Of the block that starts at `begin`. Both rooms are as long as it.
  void writeWeights(uint64_t begin, const WritableTable& room, const WritableTable& moreRoom) const;
  /// Halves both tables, in their entries from `begin` on.
  void foldBlock(uint64_t begin, uint64_t count) const;
  WritableTable foldedWords() const;

  Table words_;
  WritableTable memory_;
  /// eq(r, w) is a product of one table within a block and one over the blocks.
  Table inBlock_, byBlock_;
  /// phi of each bit, for each plane of its argument.
  std::vector<BitWeights> images_;
  /// The challenge that is not yet folded in.
  Element pending_;
};

} // namespace spc::argument
