#pragma once

#include "compiler/syntax/source.h"

#include <gmpxx.h>

#include <optional>

namespace spc::ast {

using syntax::Span;

/// Where a name's value is kept. The parser leaves it unresolved.
struct Slot {
  static constexpr uint32_t global = ~uint32_t{0}, unresolved = global - 1;
  /// How many scopes outward, or one of the above.
  uint32_t hops = unresolved;
  uint32_t index = 0;
};

struct Name {
  std::string text;
  Span span;
  Slot slot;
};

enum class Operator : uint8_t {
  Or,
  And,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Range,
  BitOr,
  BitAnd,
  ShiftLeft,
  ShiftRight,
  Concatenate,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Power,
  Negate,
  Not,
};
std::string_view spelling(Operator op);

struct Binder;

struct Expr {
  enum class Kind : uint8_t {
    Number,        // `number`
    String,        // `name.text`
    Name,          // `name`
    Unary,         // `op`; operands: one
    Binary,        // `op`; operands: two
    If,            // operands: the condition and both branches
    Reduce,        // `op`, Add or Multiply; `binders`; operands: the term
    Call,          // operands: the callee, then the arguments
    Index,         // operands: what is indexed, then the indices
    Member,        // `name`; operands: the record
    List,          // operands: the items
    Record,        // operands: an Entry for each member
    Entry,         // `name`; operands: the value
    Comprehension, // `binders`; operands: the item, then the condition if there is one
  };
  Kind kind = Kind::Number;
  Operator op = Operator::Add;
  Span span;
  Name name;
  mpz_class number;
  std::vector<Expr> operands;
  std::vector<Binder> binders;
};

/// `name: range`, or `name in range` if it is unrolled.
struct Binder {
  Name name;
  bool unrolled = false;
  Expr range;
};

struct Statement {
  enum class Kind : uint8_t {
    Field,     // `name`; `value`: its argument, if any
    Import,    // `name`: the dotted name; or `value`: the path
    Param,     // `name`; `value`: the default, if any
    Let,       // `name`, or `names` to take a list apart; `value`
    Var,       // likewise
    Domain,    // `name`, `value`
    Input,     // `name`, `dimensions`, `isSparse`; `type`, if any, which may be an index table's bound; in a
               // test, `value`
    Witness,   // `name`, `dimensions`; `type`, if any; in a test, `value`
    Committed, // likewise
    Challenge, // `name`, `dimensions`
    Hint,      // `name`, `binders`, `value`; `type`, if any
    Leaf,      // `name`, `binders`, `value`
    Vertex,    // like Hint
    Assert,    // `binders`, `value`; `other`: the message, if any
    Output,    // `name`, `isSigned`, `value`
    Fn,        // `name`; `names`: the parameters; `body`, which for `= e` is a Return
    Circuit,   // likewise
    For,       // `binders`, `body`
    If,        // `body`: a Branch for the `if` and for each `else`
    Return,    // `value`, if any
    Test,      // `value`: its title; `body`
    Refute,    // `body`
    Branch,    // `value`: the condition, if any; `body`
    Assign,    // `other`: the target; `value`
    Call,      // `value`
  };
  Kind kind = Kind::Let;
  Span span;
  Name name;
  std::vector<Name> names;
  std::vector<Expr> dimensions;
  std::vector<Binder> binders;
  std::optional<Expr> type, value, other;
  std::vector<Statement> body;
  bool isSparse = false, isSigned = false;
};
/// Up to Refute, the word that starts the statement.
std::string_view keyword(Statement::Kind kind);

struct Module {
  const syntax::Source* source = nullptr;
  std::vector<Statement> statements;
};

/// For `--emit ast`: a statement to a line, with expressions in prefix form.
std::string print(const Module& module);

} // namespace spc::ast
