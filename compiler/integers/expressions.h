#pragma once

#include "compiler/integers/wide_expressions.h"

#include <unordered_map>
#include <unordered_set>

namespace spc::integers {

/// The x of 1 - x, if that is a condition. Else null.
Expr negatedCondition(Expr condition);

/// Factors of either type, through the ring map and through `if c then x else 0`.
Exprs factorsAcrossTypes(Expr term);

/// Rewrites expressions so that no integer in them is private. The ring map takes + - * and sums to the field
/// as they are, and every other operation goes to its gadget.
class ExpressionLowerer {
public:
  explicit ExpressionLowerer(Gadgets& gadgets)
      : wide(gadgets, *this), gadgets_(gadgets), emit_(gadgets.emit), build_(gadgets.emit.build) {}

  /// Whether it needs no lowering. Such an integer is a formula that the verifier can compute.
  bool isPublic(Expr expr);
  Expr element(Expr expr);
  /// In a form that a gadget may repeat.
  Integer integer(Expr expr);
  /// The left side of a comparison minus its right side.
  Integer difference(Expr comparison);
  /// Whether a term has a factor `key == group`, or is a sum with a part that has.
  bool isKeyed(Expr term, unsigned depthLeft = 4);

  WideLowerer wide;

private:
  Expr lowerElement(Expr expr);
  Expr image(Expr integer);
  Expr lowerInteger(Expr expr);
  Expr applyGadget(Expr expr);
  Integer applyNarrowGadget(Expr expr);
  Expr select(Expr condition, Expr ifTrue, Expr ifFalse);
  Expr read(ir::TableId table, const Exprs& indices);
  Expr reduce(Expr reduction);
  /// A sum whose term has factors `key == group`. Null if it has none, or they cost less as they are.
  Expr sumByKeys(const Exprs& summed, Expr term);
  /// The private key and the public group of a factor `key == group`. Else two nulls.
  std::pair<Expr, Expr> keyAndGroup(Expr factor);
  /// An element or an integer, as an element.
  Expr any(Expr expr) { return expr->type == ir::Type::Element ? element(expr) : image(expr); }

  Gadgets& gadgets_;
  Emitter& emit_;
  const ir::Builder& build_;
  std::unordered_map<Expr, bool> isPublic_;
  std::unordered_set<Expr> gadgetOperands_;
  std::unordered_map<Expr, Expr> lowered_;
};

} // namespace spc::integers
