#pragma once

#include "runtime/argument/sumcheck/channel.h"
#include "runtime/core/tables/store.h"

// An edge says how an operand A reads a table T. It is a matrix of zeros and ones: A[x] is the sum over y of
// M(x, y) T[y]. So the claim "A(r) = v" is a claim on T,
//
//     v = sum over y of w(y) T[y],   with the weights w(y) = sum over x of eq(r, x) M(x, y).
//
// M is a product of conditions on separate bits, so the extension of w at a point p is a product too:
//
//     a bit i of y that copies bit j of x   gives  eq(r_j, p_i)
//     a bit i of y that is fixed to b       gives  eq(b, p_i)
//     a *link*, which is any other relation L between some bits of x and some bits of y,
//                                           gives  L(r, p) = sum over (x, y) in L of eq(r, x) eq(p, y)
namespace spc::argument {

/// A claim on the extension at `point` of the operand that reads through `edge`. Most say that it is `value`.
/// But a stack of steps leaves several in one *equation*: their sum, each times its coefficient, is `value`.
struct Claim {
  const abi::Edge* edge = nullptr;
  std::shared_ptr<const Elements> point;
  Told value;
  uint64_t equation = 0;
  /// Where the table starts in its tree, if it is private. The tree's higher bits are fixed to this.
  uint64_t offset = 0;
  /// The merge multiplies it by the equation's challenge.
  Element coefficient;
  /// If present, the weight for each assignment of the bits of the edge's one link, in place of what
  /// the link gives for `point`.
  std::optional<Table> listed;

  /// Where a bit of y comes from, as in abi::Edge::sources.
  int8_t source(unsigned bit) const;
  /// The r_j or the b of a bit of y that is in no link.
  Element coordinate(unsigned bit) const;
};

/// The extension at (`vertexPoint`, `tablePoint`) of what an automaton counts.
Element evaluateAutomaton(const Field& field, const abi::Automaton& automaton, const Elements& vertexPoint,
                          const Elements& tablePoint);

/// The sum over the claims of their coefficient times w(`point`). Bits above those of `point` are left out.
Element mergedWeightAt(const TableStore& store, const std::vector<Claim>& claims, const Elements& point);

} // namespace spc::argument
