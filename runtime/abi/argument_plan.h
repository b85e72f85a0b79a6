#pragma once

#include "runtime/abi/edge.h"
#include "runtime/abi/opening_search.h"

// The argument's *protocol*: what the verifier checks, and so which messages a proof holds. The program's
// digest covers it, and a released version never changes it. How the prover works its messages out is the
// *schedule*, in argument_schedule.h.
namespace spc::abi {

/// A magic string, the header's format, the proof version, and the program's digest.
constexpr unsigned proofHeaderBytes = 8 + 4 + 4 + 32;

/// The channel's operations, on handles. Handle i is the step's operand i, and each result takes the next
/// handle that is free.
struct CheckOps {
  enum Op : uint32_t { Add, Subtract, Multiply };
  uint32_t (*lift)(CheckOps* ops, const uint8_t* element);
  uint32_t (*apply)(CheckOps* ops, uint32_t op, uint32_t a, uint32_t b);
};

/// A combiner at one point. It computes with the operands that are in the clear, which `elements`
/// holds side by side, and leaves what is hidden to the channel. Returns the result's handle.
using CheckFunction = uint32_t (*)(CheckOps* ops, const uint8_t* elements, const void* constants);

/// How the verifier learns an operand's value at a sumcheck's last point.
enum class Delivery : uint8_t {
  Computed, // by itself
  Sent,     // from the prover, which leaves a claim on the table
  Hidden,   // the same, under the pad
};

/// Turns all the claims on one table into claims on the tables that it reads.
struct Step {
  /// Past the circuit's tables, a tree.
  TableId table = 0;
  /// The claims are merged into one table of weights on the lowest `weightBits`, which multiplies the
  /// combiner. Otherwise they are all at one point. On the other free bits all the claims have
  /// one coordinate, and its equality polynomial is factored out of the rounds.
  bool isWeighted = false;
  uint8_t weightBits = 0;
  bool isHidden = false;
  /// There are no rounds and no messages: the claim passes along the one edge that is not computed.
  /// If the step is weighted, the other operands are factors, which join the weights.
  bool forwards = false;
  Summand summand;
  std::vector<Delivery> deliveries;
  /// The bits that get a round, highest first. The other bits take the claim's point.
  uint64_t roundMask = 0;
  std::vector<uint32_t> degrees;
  FunctionId check = 0;
  SPC_MEMBERS(table, isWeighted, weightBits, isHidden, forwards, summand, deliveries, roundMask, degrees,
              check)

  uint64_t factoredMask() const { return summand.freeMask() & ~lowMask(weightBits); }
  bool hasWeights() const { return (roundMask & summand.freeMask()) != 0; }
  /// Its combiner is the table itself, so it leaves one claim at a point where there were several.
  bool onlyMerges() const {
    return summand.operands.size() == 1 && summand.operands[0].edge &&
           summand.operands[0].edge->table == table;
  }
};

/// Consecutive steps that do not depend on each other, and share one sumcheck and one check. Those with more
/// rounds come first, and each joins when just as many are left. runtime/argument/verifier/wave.cpp has the
/// protocol.
struct Wave {
  uint32_t firstStep = 0, endStep = 0;
  bool isHidden = false;
  std::vector<uint32_t> degrees;
  /// Bit i is for the round with i more after it. All that round's steps factor out the same coordinate.
  uint64_t factoredRounds = 0;
  /// The steps, by number. Those of one *stack* have the same combiner, and their operands are told together.
  /// A step that forwards is a wave of its own, with no stack.
  std::vector<std::vector<uint32_t>> stacks;
  /// Of the further rounds, on the bits of a step's place in its stack.
  std::vector<uint32_t> stackDegrees;
  SPC_MEMBERS(firstStep, endStep, isHidden, degrees, factoredRounds, stacks, stackDegrees)
};

/// Of the sumcheck that proves the shared products, and of the one on a tree's packed words.
constexpr uint32_t productRoundDegree = 2, packedRoundDegree = 2;

/// Turns the assertion that many fractions add up to zero into claims on their tables. The fractions are the
/// leaves of a binary tree of sums. runtime/argument/verifier/fractions.cpp has the protocol.
struct FractionSum {
  /// The leaves weight / (pole - key), one for each position of the key.
  struct Part {
    /// Places in `operands`. The pole is a scalar, and the weight may be.
    uint32_t weight = 0, pole = 0, key = 0;
    /// Its first leaf, which is a multiple of its padded size.
    uint64_t offset = 0;
    /// Where the key's axes lie in its positions, the highest first.
    std::vector<Variable> axes;
    SPC_MEMBERS(weight, pole, key, offset, axes)
  };
  struct Operand {
    /// The identity, on the lowest bits of a leaf's position.
    Edge edge;
    Delivery delivery = Delivery::Sent;
    SPC_MEMBERS(edge, delivery)

    unsigned bits() const { return edge.sources.size(); }
  };

  /// Of a leaf's position, and so the number of levels. At least one.
  uint8_t bits = 1;
  /// The lowest bits, over which the tree adds last. Fewer than `bits`.
  uint8_t laneBits = 0;
  bool isHidden = false;
  /// By increasing offset, with no gaps between them.
  std::vector<Part> parts;
  std::vector<Operand> operands;
  SPC_MEMBERS(bits, laneBits, isHidden, parts, operands)

  unsigned bitsOf(const Part& part) const { return operands[part.key].bits(); }
};

/// Private tables side by side, as one committed vector.
struct Tree {
  struct Member {
    TableId table = 0;
    uint64_t offset = 0;
    SPC_MEMBERS(table, offset)
  };
  uint8_t bits = 0;
  std::vector<Member> tables;
  /// Its one table is a `committed` input. The commitment then has the last word on the opening.
  bool isPublished = false;
  /// Its entries lie in a subfield, and what is committed are words of 2^`slotBits` entries each.
  /// runtime/argument/verifier/ring_switch.cpp has the protocol.
  bool isPacked = false;
  uint8_t slotBits = 0;
  OpeningPlan opening;
  SPC_MEMBERS(bits, tables, isPublished, isPacked, slotBits, opening)

  /// In a position of the committed vector.
  unsigned committedBits() const { return bits - slotBits; }
};

struct ArgumentPlan {
  /// The claims that start the walk: one for each output, and then for each of these a zero.
  std::vector<TableId> zeros;
  /// These come before the steps.
  std::vector<FractionSum> fractionSums;
  std::vector<Step> steps;
  /// They take the steps in order. A tree's step is a wave of its own.
  std::vector<Wave> waves;
  /// Whether decisions::sharedSteps holds. Without it each wave has one step.
  bool sharesSteps = false;
  std::vector<Tree> trees;
  /// Zero when nothing is hidden.
  uint64_t padSize = 0;
  /// It has no levels if there is no pad, or a tree carries it.
  OpeningPlan padOpening;
  /// How often the statement's digest is hashed before the first challenge.
  uint64_t chainLength = 0;
  /// What the opening of a published commitment goes by.
  uint32_t requiredBits = 0;
  Favour favour = Favour::Speed;
  bool allowsLists = false;
  SPC_MEMBERS(zeros, fractionSums, steps, waves, sharesSteps, trees, padSize, padOpening, chainLength,
              requiredBits, favour, allowsLists)

  /// The trees in the order in which they are opened. The one that carries the pad comes last, as the others
  /// leave constraints on it.
  std::vector<size_t> openingOrder() const;
  /// How many witnesses and pads the proof's own roots may stand for: one, unless they are list decoded.
  mpz_class candidates() const;

  /// For each of the circuit's tables and then each tree, how often the prover reads it in the walk and the
  /// openings. It can be freed after the last time.
  std::vector<uint64_t> readCounts(size_t tables) const;
};

} // namespace spc::abi
