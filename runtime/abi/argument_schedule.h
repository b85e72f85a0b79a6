#pragma once

#include "runtime/abi/evaluation_plan.h"
#include "runtime/abi/opening_plan.h"

// How the prover computes the messages that the protocol asks for. Field arithmetic is exact, so every
// schedule gives the same proof. No digest covers it, and any release may change it.
namespace spc::abi {

/// A first pass that evaluates the combiner on the integers of narrow tables, at each *cell* of a grid in the
/// highest bits.
struct IntegerGrid {
  /// A call takes a power of two of entries, within these bounds.
  static constexpr unsigned leastLaneBits = 4, mostLaneBits = 10;
  static constexpr unsigned digitBits = 32;
  /// From one digit's lanes to the next one's. A power of two would have them compete for cache sets.
  static constexpr uint64_t digitBytesApart = (sizeof(uint32_t) << mostLaneBits) + 64;
  /// `blocks` has each operand's first entry at corner 0, and the corners lie `stride` entries apart. For
  /// each cell it writes the sum over the lanes as an int64_t, or else each digit of all the lanes.
  using Function = void (*)(void* out, const uint8_t* const* blocks, uint64_t stride, uint64_t lanes);

  uint8_t rounds = 0;
  /// Of each operand.
  std::vector<Storage> storages;
  FunctionId function = 0;
  /// If not zero, the entries have weights. Each value less `least` is then written as so many digits,
  /// the lowest first, and `dot` is their NarrowKernels::dot.
  uint8_t digits = 0;
  int64_t least = 0;
  FunctionId dot = 0;
  SPC_MEMBERS(rounds, storages, function, digits, least, dot)
};

struct StepSchedule {
  /// The prover visits the points of `join`, and keeps each operand on its own bits. Otherwise it writes
  /// every operand out on all the bits that get a round.
  bool isStreamed = false;
  JoinPlan join;
  /// The merged claims' weights are too wide to write out, and are read only at the join's points.
  bool hasUnwrittenWeights = false;
  /// If not zero, the step merges the claims on a tree without writing their weights out. It takes them apart
  /// into factors on so many low bits and factors on the others.
  uint8_t columnBits = 0;
  /// Every term has the rounds' degree, so the combiner of differences is the top coefficient.
  bool isHomogeneous = false;
  /// The characteristic is too small to evaluate rounds at integers.
  bool usesExtensionPoints = false;
  /// Reduce kernels, for operands as they start and for operands over E. A last operand carries
  /// the weights, if a free bit gets a round.
  FunctionId firstKernel = 0, laterKernel = 0;
  /// The first kernel on differences, which saves writing them out. It takes all the operands twice, and
  /// subtracts the first copy of each that varies from the second.
  bool hasSlopeKernel = false;
  FunctionId slopeKernel = 0;
  /// The step merges the claims on packed bits, and chooses for itself how to take their weights apart.
  bool mergesBits = false;
  /// With no rounds unless the operands are packed bits.
  BitRoundsPlan onBits;
  std::optional<IntegerGrid> integerGrid;
  SPC_MEMBERS(isStreamed, join, hasUnwrittenWeights, columnBits, isHomogeneous, usesExtensionPoints,
              firstKernel, laterKernel, hasSlopeKernel, slopeKernel, mergesBits, onBits, integerGrid)
};

/// The leaves of a FractionSum take a faster path, where 2^this neighbouring pairs of blocks all allow it.
constexpr unsigned plainGroupBits = 4;

/// Kernels for two blocks of keys a and b, of a part of a FractionSum whose weight w is a scalar in F.
struct KeyKernels {
  /// Maps to the numerator and the denominator of w / (pole - a) + w / (pole - b). After a and b they take
  /// w and 2 w pole; and the pole and its square.
  FunctionId numerator = 0, denominator = 0;
  /// Reduces of a + b, of a b, and of (a - a') (b - b'), each times a last operand over E.
  FunctionId sum = 0, product = 0, productSlope = 0;
  SPC_MEMBERS(numerator, denominator, sum, product, productSlope)
};

/// Kernels over E for the levels of a FractionSum. A *pair* is the four operands p0, q0, p1 and q1.
struct FractionKernels {
  /// A map of a pair to p0 q1 + p1 q0.
  FunctionId numerator = 0;
  /// A reduce of that times a last operand; and the same for the difference of two pairs.
  FunctionId weighted = 0, weightedSlope = 0;
  /// For keys over F, and over E. Empty if no part is long enough to gain from them.
  std::vector<KeyKernels> keys;
  SPC_MEMBERS(numerator, weighted, weightedSlope, keys)
};

struct ArgumentSchedule {
  /// One for each step of the protocol.
  std::vector<StepSchedule> steps;
  /// Only if the protocol adds fractions.
  FractionKernels fractions;
  SPC_MEMBERS(steps, fractions)
};

} // namespace spc::abi
