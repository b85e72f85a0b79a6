#pragma once

#include "compiler/ir/expr.h"
#include "compiler/syntax/ast.h"

#include <memory>
#include <variant>

namespace spc::elaborate {

using syntax::Span;

struct Value;
struct List;
struct Record;
struct Scope;
struct Builtin;

/// What a call without a `return` gives.
struct Nothing {};
/// What a name holds after its declaration failed. Using it gives no further error.
struct Poison {};

struct Text {
  std::string text;
  /// As a path, it is relative to this source; without one, to the working directory.
  const syntax::Source* origin = nullptr;
};

/// `begin..end`, which is a list that takes no room.
struct Interval {
  int64_t begin = 0, end = 0;
  uint64_t size() const {
    return end > begin ? static_cast<uint64_t>(end) - static_cast<uint64_t>(begin) : 0;
  }
};

/// `n`, `H`, or with a power `H^m`.
struct Dimension {
  ir::Axis axis;
  std::optional<unsigned> power;

  unsigned axisCount() const { return power.value_or(1); }
  mpz_class extent() const;
  bool operator==(const Dimension&) const = default;
};
using Dimensions = std::vector<Dimension>;

/// Anything that is indexed like a table: a declared one, or a rearrangement that is inlined where
/// it is read.
struct View {
  Dimensions dimensions;
  /// One for each axis, in the order of `ir::Definition::axes`.
  ir::Exprs variables;
  /// The entry at those variables, of either type.
  ir::Expr entry = nullptr;
  /// Of the declared table that it comes from, if any.
  std::string name;
  Span declaration;
};

struct Closure {
  const ast::Statement* definition = nullptr;
  std::shared_ptr<Scope> scope;
};

using BigNumber = std::shared_ptr<const mpq_class>;
using TextPtr = std::shared_ptr<const Text>;
using ListPtr = std::shared_ptr<List>;
using RecordPtr = std::shared_ptr<Record>;
using ViewPtr = std::shared_ptr<const View>;
using ClosurePtr = std::shared_ptr<const Closure>;
using DimensionPtr = std::shared_ptr<const Dimension>;
/// A range whose ends are too large for an Interval. It serves only as a type.
using WideRange = std::shared_ptr<const ir::Range>;

/// A number is an int64_t if it fits one. An Expr is a field element, or an integer that is not
/// constant. Lists and records are shared, and copied before a shared one is changed.
struct Value {
  std::variant<Poison, Nothing, int64_t, BigNumber, ir::Expr, TextPtr, Interval, ListPtr, RecordPtr,
               DimensionPtr, ViewPtr, ClosurePtr, const Builtin*, WideRange>
      content;

  template <class Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&content);
  }
  template <class Kind>
  bool is() const {
    return std::holds_alternative<Kind>(content);
  }

  bool isNumber() const { return is<int64_t>() || is<BigNumber>(); }
  bool isWholeNumber() const {
    return is<int64_t>() || (is<BigNumber>() && (*as<BigNumber>())->get_den() == 1);
  }
  /// Constant or not.
  bool isInteger() const { return isWholeNumber() || (is<ir::Expr>() && !isElement()); }
  bool isElement() const { return is<ir::Expr>() && (*as<ir::Expr>())->type == ir::Type::Element; }
  bool isScalar() const { return isNumber() || is<ir::Expr>(); }
  /// A number, or an element known at compile time.
  bool isConstant() const {
    return isNumber() || (is<ir::Expr>() && (*as<ir::Expr>())->op == ir::Op::Constant);
  }
  /// An integer, or a table of them, that a typed table has gone into.
  bool isTyped() const;
  bool isList() const { return is<ListPtr>() || is<Interval>(); }

  /// Of a number.
  mpq_class rational() const;
  /// No less than how deep lists and records nest in it.
  unsigned nesting() const;
};

struct List {
  std::vector<Value> items;
  unsigned nesting = 1;
  /// The list as a table, once it has been read like one.
  ViewPtr table;
};

struct Record {
  std::map<std::string, Value> members;
  unsigned nesting = 1;
};

struct Scope {
  std::shared_ptr<Scope> parent;
  std::vector<Value> slots;
  /// Whether a function holds on to it.
  bool isCaptured = false;
};

/// A value, and the source that gave it.
struct Operand {
  Value value;
  Span span;
};
using Operands = std::vector<Operand>;

Value number(const mpq_class& rational);
Value number(const mpz_class& integer);
inline Value truth(bool holds) { return {int64_t{holds}}; }
/// `low..high + 1`.
Value fromRange(const ir::Range& range);
/// A constant integer becomes a number.
Value fromExpr(ir::Expr expr);
/// Without dimensions, it is its one entry.
Value fromView(View view);

/// Its kind, with an article: "a list".
std::string describe(const Value& value);
/// For a message: a number or a string itself, a list's first items, or else its kind.
std::string show(const Value& value);
/// As it is written, with its end left out.
std::string show(const ir::Range& range);
/// "1 index", "2 indices".
std::string counted(uint64_t count, std::string_view one, std::string_view many = {});

} // namespace spc::elaborate
