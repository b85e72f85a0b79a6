#pragma once

#include "runtime/abi/bit_plan.h"
#include "runtime/abi/edge.h"
#include "runtime/abi/interface.h"
#include "runtime/abi/storage.h"
#include "runtime/abi/tiling.h"

namespace spc::abi {

/// A factor of a combiner on few bits. Points at which it is zero are skipped.
struct Guard {
  uint64_t mask = 0;
  /// The arguments of `kernel`, a map with lanes for each.
  std::vector<uint32_t> operands;
  bool isExtension = false;
  FunctionId kernel = 0;
  SPC_MEMBERS(mask, operands, isExtension, kernel)
};

/// Where a combiner is known to be zero, so that a *join* can visit the other points alone.
struct JoinPlan {
  /// Operands on the same bits that read sparse tables. The combiner is zero wherever all of one group are. A
  /// factor is a group by itself, and in a[i, j] - a[j, i] the two make one.
  std::vector<std::vector<uint32_t>> sparseGroups;
  std::vector<Guard> guards;
  /// Further operands that are too wide to write out, and are read only at the join's points: formulas that
  /// have an automaton, and other sparse tables.
  std::vector<uint32_t> unwritten;
  SPC_MEMBERS(sparseGroups, guards, unwritten)

  bool isInGroup(uint32_t operand) const;
  bool writesOut(uint32_t operand) const;
};

/// A hint that adds one term to one entry for each point of a box.
struct ScatterPlan {
  /// The extents of the box.
  Shape box;
  /// For each point: the entry's position, or -1 for none.
  ScalarCall positions;
  /// Without them, each term is 1.
  std::optional<ScalarCall> terms;
  SPC_MEMBERS(box, positions, terms)
};

/// A table in which a hint counts or finds, within the rows that its first `rowAxes` axes pick.
struct Search {
  TableId table = 0;
  uint32_t rowAxes = 0;
  SPC_MEMBERS(table, rowAxes)

  bool operator==(const Search&) const = default;
};

enum class Method : uint8_t {
  Input,
  Constant,
  Challenge,
  Hint,
  Tiled,    // over the whole box of points
  Joined,   // over the points at which no sparse factor or guard is zero
  Transfer, // the one operand, through its Scatter or Prefix link
  Integers, // as a hint is, on the integers of which its operands are the images
  Bits,     // over the whole box, on blocks of packed bits
};

struct TablePlan {
  std::string name;
  /// `file:line:column`.
  std::string place;
  Method method = Method::Input;
  /// The extent of each axis, before padding.
  Shape axes;
  uint8_t bits = 0;
  /// It depends on a challenge.
  bool isExtension = false;
  /// Only its non-zero entries are kept.
  bool isSparse = false;
  /// Only the report of a false assert needs it, or nothing does.
  bool onDemand = false;
  /// Only the proof of an assert that is never checked needs it.
  bool isOnlyProved = false;
  /// The proof does not need it, so it is freed once the asserts hold.
  bool isScratch = false;
  Storage storage;

  /// Input: its place in Interface::inputs.
  uint32_t input = 0;
  /// Input and Constant: whether anything reads its elements, and the 64-bit limbs in each integer
  /// if anything looks those up.
  bool hasElements = true;
  uint32_t integerLimbs = 0;
  /// A typed input from whose elements links and formulas take integers, at any step of the proof.
  bool isLookedUp = false;
  /// Constant: row-major and unpadded.
  Bytes words;
  std::vector<int64_t> integers;

  /// Integers, and a Hint unless it scatters: its entries.
  ScalarCall hint;
  std::optional<ScatterPlan> scatter;
  bool readsItself = false;
  /// If so, only at positions that differ from the entry's own in no more than so many low bits.
  uint8_t recurrenceBits = 0;
  /// If not zero, the table holds bits, and `hint` gives each row of 2^this of them as one integer.
  uint8_t rowBits = 0;
  /// `hint` gives the inverses of the entries, as words, which are then inverted all at once.
  bool isInverted = false;
  /// The tables that the hint searches, and those that it reads in sorted order.
  std::vector<Search> searched;
  std::vector<TableId> sorted;

  Summand summand;
  Tiling tiling;
  JoinPlan join;
  FunctionId kernel = 0;
  BitCircuit onBits;
  /// The tables that must be there first.
  std::vector<TableId> needs;
  SPC_MEMBERS(name, place, method, axes, bits, isExtension, isSparse, onDemand, isOnlyProved, isScratch,
              storage, input, hasElements, integerLimbs, isLookedUp, words, integers, hint, scatter,
              readsItself, recurrenceBits, rowBits, isInverted, searched, sorted, summand, tiling, join,
              kernel, onBits, needs)
};

/// A value that the report of a false condition names.
struct ShownPlan {
  std::string label;
  TableId table = 0;
  std::optional<IntegerRange> range;
  SPC_MEMBERS(label, table, range)
};

struct AssertionPlan {
  /// An equation is reported by its two sides, and the others by what they show.
  enum class Form : uint8_t { Equation, Condition, Requirement };

  TableId difference = 0, side = 0;
  bool sideIsLeft = false;
  std::vector<std::string> indexNames;
  Shape shape;
  std::string message, place;
  Form form = Form::Equation;
  std::vector<ShownPlan> shown;
  SPC_MEMBERS(difference, side, sideIsLeft, indexNames, shape, message, place, form, shown)
};

/// Kernels that read the entries of a narrow table in place. Those that multiply take an integer as the word
/// that spells it, so their results lack one Field::storingFactor.
struct NarrowKernels {
  /// They sum at most so many terms in a call.
  static constexpr uint64_t mostTerms = 1 << 12;

  Storage storage;
  /// A map of the integers, and the storing factor, to stored words.
  FunctionId widen = 0;
  /// As Batch::ScaleMixed and Batch::DotMixed.
  FunctionId scale = 0, dot = 0;
  SPC_MEMBERS(storage, widen, scale, dot)
};

/// How to compute every table: the half of the schedule that both protocols share. Its TableIds are the
/// circuit's.
struct EvaluationPlan {
  std::vector<TablePlan> tables;
  /// In the order of Interface::outputs.
  std::vector<TableId> outputs;
  std::vector<AssertionPlan> assertions;
  /// For each storage that a narrow table has.
  std::vector<NarrowKernels> narrowKernels;
  SPC_MEMBERS(tables, outputs, assertions, narrowKernels)
};

} // namespace spc::abi
