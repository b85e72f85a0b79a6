#pragma once

#include "compiler/ir/builder.h"
#include "compiler/ir/notation.h"
#include "compiler/ir/tokens.h"

namespace spc::ir {

/// The tables or the domains declared so far. A label is a name, with `#N` where names repeat.
class LabelScope {
public:
  explicit LabelScope(std::string noun) : noun_(std::move(noun)) {}
  /// Reads a new label for the next id, and returns its name.
  std::string declare(Tokens& tokens);
  uint32_t find(Tokens& tokens) const;

private:
  std::string noun_;
  std::map<std::pair<std::string, uint64_t>, uint32_t> ids_;
};

/// Reads the axes and the body of one table.
class BodyParser {
public:
  BodyParser(Tokens& tokens, Circuit& circuit, const LabelScope& tables, const LabelScope& domains)
      : tokens_(tokens), build_(circuit), tables_(tables), domains_(domains) {}

  Axis axis();
  /// `[i: 4, j: H]` or `(i: 4, j: H)`.
  Exprs binders(std::string_view open, std::string_view close);
  /// An element, or temporaries and an element in braces.
  Expr body();

private:
  Expr binder();
  void declareBindersAhead();
  Expr expression(Type type, notation::Level level = notation::Level::Comparison);
  Expr primary(Type type);
  Expr constant(Type type);
  Expr entry(Type type);
  /// `[i, j]`, with an index for each axis of the table, or with `isRow` for its first ones.
  Exprs indices(TableId table, bool isRow);
  /// The arguments of `lift` or `sorted`.
  Expr typedCall(const std::string& name, Type type);
  /// The arguments of a call: an integer, and then so many of this type.
  Exprs integerThenValues(Type type, size_t values, const std::string& usage);
  Expr call(Type type);

  Tokens& tokens_;
  Builder build_;
  const LabelScope &tables_, &domains_;
  /// Variables and temporaries.
  std::map<std::string, Expr> names_;
  unsigned nesting_ = 0;
};

} // namespace spc::ir
