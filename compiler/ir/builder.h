#pragma once

#include "compiler/ir/circuit.h"
#include "runtime/abi/edge.h"

#include <optional>

namespace spc::ir {

/// The widest integer that a circuit without types may compute, in bits.
constexpr unsigned maxIntegerBits = 4096;
/// The widest typed integer that a program may compute, and the widest integer that its lowering may.
constexpr unsigned maxTypedBits = 1 << 16, maxLoweredBits = 1 << 20;

/// Thrown for an integer whose range is wider than that.
class IntegerTooWide : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Makes the expressions of one circuit. It folds constants, drops neutral operands, and works out
/// each integer's range. A divisor that can be zero, or a shift that can be negative, counts toward
/// the range with its other values only.
class Builder {
public:
  explicit Builder(Circuit& circuit) : circuit_(circuit) {}
  virtual ~Builder() = default;
  Circuit& circuit() const { return circuit_; }

  Expr integer(const mpz_class& value) const;
  Expr element(const mpz_class& spelling) const;
  Expr freshVariable(Axis axis) const;

  /// Add to Multiply, on two operands of one type; Divide to Max, on integers.
  virtual Expr binary(Op op, Expr a, Expr b) const;
  Expr add(Expr a, Expr b) const { return binary(Op::Add, a, b); }
  Expr subtract(Expr a, Expr b) const { return binary(Op::Subtract, a, b); }
  Expr multiply(Expr a, Expr b) const { return binary(Op::Multiply, a, b); }
  /// A balanced tree of Add or Multiply over at least one operand.
  Expr fold(Op op, const Exprs& operands) const;
  /// By repeated squaring.
  virtual Expr power(Expr base, const mpz_class& exponent) const;
  /// FromInteger, ToInteger, ToSigned, FromSpelling, Inverse or Typed.
  virtual Expr unary(Op op, Expr operand) const;
  virtual Expr lift(Expr element, const Range& range) const;
  /// An integer that lies in the range unless an assertion is false, with no wider a range than that.
  virtual Expr within(Expr integer, const Range& range) const;
  virtual Expr powerModulo(Expr base, Expr exponent, Expr modulus) const;
  virtual Expr select(Expr condition, Expr ifTrue, Expr ifFalse) const;
  /// Sum, Product or Greatest. With no variables it is the body.
  virtual Expr reduce(Op op, const Exprs& variables, Expr body) const;
  /// Read, Lookup or Sorted, with an index for each axis; Count or Find, with an element last.
  virtual Expr access(Op op, TableId table, const Exprs& operands) const;
  Expr read(TableId table, const Exprs& indices) const { return access(Op::Read, table, indices); }
  Expr domainValue(DomainId domain, Expr position) const;
  Expr check(abi::HintFault fault, Expr condition) const;
  /// The check may be null.
  virtual Expr after(Expr check, Expr value) const;

  /// `node` with other operands.
  Expr rebuild(Expr node, const Exprs& operands) const;
  /// Maps each distinct node once, operands first. `rule` gets the node and its mapped operands, and
  /// returns null to have it rebuilt from them. Where `stopAt` holds, the operands stay as they are.
  Expr rewrite(Expr root, const std::function<Expr(Expr, const Exprs&)>& rule,
               const std::function<bool(Expr)>& stopAt = {}) const;
  /// Replaces free variables.
  Expr substitute(Expr expr, const std::map<Expr, Expr>& replacements) const;
  Expr substitute(Expr expr, const Exprs& variables, const Exprs& values) const;

  TableId append(Definition table) const;
  /// Appends `vertex name[indices] = body`.
  TableId appendVertex(std::string name, Location location, const Exprs& indices, Expr body) const;

private:
  Expr integerNode(Op op, Exprs operands, Range range, uint32_t id = 0, Typing typing = Typing::None) const;

  Circuit& circuit_;
};

} // namespace spc::ir
