#pragma once

#include "runtime/abi/edge.h"
#include "runtime/abi/interface.h"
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

enum class Method : uint8_t {
  Input,
  Constant,
  Challenge,
  Hint,
  Tiled,    // over the whole box of points
  Joined,   // over the points at which no sparse factor or guard is zero
  Transfer, // the one operand, through its Scatter or Prefix link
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

  /// Input: its place in Interface::inputs.
  uint32_t input = 0;
  /// Input and Constant: whether anything reads its elements, and the 64-bit limbs in each integer
  /// if anything looks those up.
  bool hasElements = true;
  uint32_t integerLimbs = 0;
  /// Constant: row-major and unpadded.
  Bytes words;
  std::vector<int64_t> integers;

  ScalarCall hint;
  bool readsItself = false;
  /// The tables that the hint searches.
  std::vector<TableId> searched;

  Summand summand;
  Tiling tiling;
  JoinPlan join;
  FunctionId kernel = 0;
  /// The tables that must be there first.
  std::vector<TableId> needs;
  SPC_MEMBERS(name, place, method, axes, bits, isExtension, isSparse, onDemand, input, hasElements,
              integerLimbs, words, integers, hint, readsItself, searched, summand, tiling, join, kernel,
              needs)
};

struct AssertionPlan {
  TableId difference = 0, side = 0;
  bool sideIsLeft = false;
  std::vector<std::string> indexNames;
  Shape shape;
  std::string message, place;
  SPC_MEMBERS(difference, side, sideIsLeft, indexNames, shape, message, place)
};

/// How to compute every table: the half of the schedule that both protocols share. Its TableIds are the
/// circuit's.
struct EvaluationPlan {
  std::vector<TablePlan> tables;
  /// In the order of Interface::outputs.
  std::vector<TableId> outputs;
  std::vector<AssertionPlan> assertions;
  SPC_MEMBERS(tables, outputs, assertions)
};

} // namespace spc::abi
