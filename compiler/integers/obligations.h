#pragma once

#include "compiler/ir/circuit.h"

// What the lowering of an operation leaves for the later stages to prove. An expression in one stands for all
// its entries, as its free variables run over their axes.
namespace spc::integers {

using ir::Expr;
using ir::Exprs;
using ir::Op;
using ir::Range;

struct Options {
  /// What having any balance at all costs, in committed entries. It is mostly the size of the proof. With 0,
  /// a test gets lookups wherever they are possible.
  double balancesCost = 4096;
  /// Tests fix the width of a limb, or ask for bits with 0.
  std::optional<unsigned> limbBits;
};

/// Which entry of Circuit::typedValues pays, and so where in the source this comes from.
using Payer = size_t;

/// The element is the image of an integer in some range that holds `honest` and lies within `tolerated`. The
/// room between the two is what lets a check stop at the end of a limb.
struct Bound {
  Expr element = nullptr;
  Range honest, tolerated;
  /// With this bit, the two ranges start at 0, and what is in the chosen 0..S is element + borrow * S.
  Expr borrow = nullptr;
  /// A private table that the element reads whole, and whose entries are always in its range.
  std::optional<ir::TableId> table;
  Payer payer = 0;
};

/// Keys, each with a weight.
struct Tally {
  Exprs variables;
  Expr key = nullptr, weight = nullptr;
};

/// Over all the tallies, the weights of each key add up to zero.
struct Balance {
  std::vector<Tally> tallies;
  Payer payer = 0;
};

struct Obligations {
  std::vector<Bound> bounds;
  std::vector<Balance> balances;
};

} // namespace spc::integers
