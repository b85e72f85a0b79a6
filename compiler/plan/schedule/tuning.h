#pragma once

#include "runtime/abi/tiling.h"

namespace spc::plan {

/// Every constant of the schedule. They decide how fast a prover runs, and no digest or proof depends on
/// them. Those that end in `Bits` are the log2 of a count.
struct Tuning {
  /// The compiler never sees a sparse input, and takes it to have this many entries for each index of its
  /// longest axis.
  int sparseEntriesPerIndex = 8;
  /// An entry of a sparse vertex needs a key and a sort, and so costs about this many dense ones.
  int sparseEntryCost = 4;
  /// A guard is tabulated, so it must be small. A vertex with fewer points than this needs none.
  int mostGuardBits = 12;
  /// Visiting points one by one pays only when every operand is this much smaller than the box.
  int leastGuardSavingBits = 6;
  /// With fewer points than this, writing a sparse factor out costs less than joining it in every round.
  int leastSparseStreamBits = 8;
  /// A sparse vector up to this long is written out, for the dense rounds' vector code.
  int mostDenseVectorBits = 20;
  /// Streaming gathers every operand for every point. It needs operands this much smaller than the box,
  int leastStreamSavingBits = 4;
  /// and either a guard, or operands that together would take more entries than this if written out.
  int mostWrittenOutBits = 23;
  /// Beside sparse tables, anything up to this size is written out, as vector code makes short work of it.
  /// Past it, links, asserts, sums of sparse tables, formulas and weights are all kept to the entries.
  int mostExpandedBits = 22;
  /// A sum of products of sparse tables can fill in, and its entries then cost more than the whole table. So
  /// it is written out up to this size.
  int mostFilledInBits = 26;
  /// Rounds stream, and so skip padding, once that makes their box this much smaller.
  int leastPaddingSavingBits = 3;
  /// A hint that scatters or inverts gets a method of its own once it takes this much work as written.
  int leastSpecialHintBits = 5;
  /// The weights of the claims on a tree this large are kept as a sum of products, if that has few terms.
  int leastFactoredBits = 14;
  /// A homogeneous sumcheck with so many rounds gets a kernel for its top coefficient, if that is short.
  int leastSlopeKernelBits = 16;
  /// A table of small integers is kept narrow from this size on. A smaller one lies in the cache anyway.
  int leastNarrowBits = 12;
  /// A sumcheck of narrow tables with so many rounds makes its first pass on the integers, if they allow it.
  int leastIntegerGridBits = 15;
  /// A hint's loop runs on vectors if it has this many turns.
  int leastLaneBits = 5;
  /// Over GF(2), a table is packed from this size on,
  int leastPackedBits = 3;
  /// and at most so many rounds run on packed bits.
  int mostBitRounds = 7;
  abi::TileSizes tiles;
  SPC_MEMBERS(sparseEntriesPerIndex, sparseEntryCost, mostGuardBits, leastGuardSavingBits,
              leastSparseStreamBits, mostDenseVectorBits, leastStreamSavingBits, mostWrittenOutBits,
              mostExpandedBits, mostFilledInBits, leastPaddingSavingBits, leastSpecialHintBits,
              leastFactoredBits, leastSlopeKernelBits, leastNarrowBits, leastIntegerGridBits, leastLaneBits,
              leastPackedBits, mostBitRounds, tiles)
};

} // namespace spc::plan
