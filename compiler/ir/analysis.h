#pragma once

#include "compiler/ir/circuit.h"

#include <optional>

namespace spc::ir {

inline bool isRingOp(Op op) { return op == Op::Add || op == Op::Subtract || op == Op::Multiply; }
inline bool isComparison(Op op) { return op == Op::Less || op == Op::LessEqual || op == Op::Equal; }
inline bool isReduction(Expr expr) {
  return expr->op == Op::Sum || expr->op == Op::Product || expr->op == Op::Greatest;
}
/// Whether `expr->id` is a table.
inline bool isAccess(Expr expr) {
  return expr->op == Op::Read || expr->op == Op::Lookup || expr->op == Op::Count || expr->op == Op::Find ||
         expr->op == Op::Sorted;
}
inline bool isConstant(Expr expr, long value) { return expr->op == Op::Constant && expr->value == value; }
/// Whether the table is a Vertex or a Leaf.
inline bool isComputed(const Definition& table) {
  return table.kind == Kind::Vertex || table.kind == Kind::Leaf;
}
/// Whether users supply it: an Input, a Witness or a Committed table.
inline bool isSupplied(const Definition& table) { return table.kind <= Kind::Committed; }
/// Whether Lookup applies to it.
inline bool holdsIntegers(const Definition& table) {
  return table.indexBound != 0 || (table.kind == Kind::Input && table.range) ||
         (table.kind == Kind::Constant && !table.holdsSpellings);
}

/// Of a reduction.
Exprs boundVariables(Expr reduction);

bool contains(const Exprs& list, Expr item);
Exprs concatenate(Exprs a, const Exprs& b);
/// Of two lists of variables by increasing `id`.
Exprs unite(const Exprs& a, const Exprs& b);
/// The items of `a` that are in `b`, or that are not, in the order of `a`.
Exprs among(const Exprs& a, const Exprs& b);
Exprs without(const Exprs& a, const Exprs& b);

std::vector<Axis> axesOf(const Exprs& variables);
mpz_class pointCount(const std::vector<Axis>& axes);

/// Each distinct node once, operands first. It does not look inside a node for which `stopAt` holds.
Exprs postOrder(Expr root, const std::function<bool(Expr)>& stopAt = {});
Exprs postOrder(const Exprs& roots, const std::function<bool(Expr)>& stopAt = {});

bool dependsOn(Expr expr, Expr variable);

/// The tables that an expression reads in any way, in order of first use.
std::vector<TableId> tablesUsed(Expr expr);

/// An element that is not Add, Subtract or Multiply: a combiner's argument, or a constant.
bool isAtom(Expr expr);

/// The operands of the outermost tree of Multiply, left to right; a square stays one factor.
Exprs factorsOf(Expr expr);

/// The degree of a tree of Add, Subtract and Multiply, given each non-constant atom's. It saturates.
uint64_t degree(Expr combiner, const std::function<uint64_t(Expr)>& atomDegree);

/// Its degree in each variable, where an atom has degree 1 in those that it depends on.
std::vector<uint64_t> degreesIn(Expr combiner, const Exprs& variables);

/// A vertex's body as `sum(summed) combiner`.
struct Summation {
  Exprs summed;
  Expr combiner = nullptr;
};
Summation summationOf(Expr body);

/// constant + the sum of coefficient * term, where no term is a sum or a constant multiple.
struct AffineForm {
  mpz_class constant;
  std::vector<std::pair<Expr, mpz_class>> terms;
};
AffineForm affineForm(Expr integer);
/// Whether every term of its affine form is a variable.
bool isAffine(Expr integer);

/// A range of an integer that is exact when its variables have few enough values to try, or when it
/// is affine in them, and otherwise no wider than `integer->range`. Adds its work, in nodes evaluated, to
/// `*work`.
Range tightRange(const Circuit& circuit, Expr integer, uint64_t* work = nullptr);

/// The integer of the range that is `spelling` in the field, or else the range's high end: what Lift gives.
mpz_class lifted(const abi::BaseField& field, const mpz_class& spelling, const Range& range);

/// The weights, poles and keys of an assertion's fractions, each once, in increasing order.
std::vector<TableId> fractionTables(const Assertion& assertion);

/// For each table, whether the proof has a claim on it or uses it as an index: those that outputs
/// and proved asserts reach without passing through a hint's body.
std::vector<bool> provedTables(const Circuit& circuit);
/// Whether one of those is a witness, a hint or a committed table.
bool provesPrivateTables(const Circuit& circuit);

} // namespace spc::ir
