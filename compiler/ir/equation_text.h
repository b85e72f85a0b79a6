#pragma once

#include "compiler/ir/circuit.h"
#include "compiler/ir/notation.h"

#include <unordered_map>

namespace spc::ir {

/// What to call each table and domain.
struct Labels {
  std::function<std::string(TableId)> table;
  std::function<std::string(DomainId)> domain;

  /// Their own names, which may repeat.
  static Labels names(const Circuit& circuit);
};

/// The text of one table. Variables are numbered as they are met, the indices first.
class EquationText {
public:
  EquationText(const Circuit& circuit, TableId table, Labels labels);

  /// `name[i0: 4, i1: H]`, or `name[4, H]` for a table without a body.
  const std::string& head() const { return head_; }
  /// `element t0 = ...`, for each part of the body that is shared or deeply nested.
  const std::vector<std::string>& temporaries() const { return temporaries_; }
  /// Of the body or any part of it.
  const std::string& of(Expr expr) const { return pieces_.at(expr).text; }
  /// `i0:1 i1:2`: the combiner's degree in each index and summed variable.
  std::string degrees() const;

private:
  struct Piece {
    std::string text;
    notation::Level level = notation::Level::Primary;
    unsigned depth = 0;
  };

  void writeBody();
  Piece compose(Expr node);
  Piece composeCall(Expr node) const;
  void nameVariable(Expr variable);
  std::string atLevel(Expr expr, notation::Level level) const;
  std::string list(const Exprs& exprs) const;
  std::string binders(const Exprs& variables) const;
  std::string axisText(Axis axis) const;

  const Circuit& circuit_;
  const Definition& table_;
  Labels labels_;
  std::string head_;
  std::vector<std::string> temporaries_;
  std::unordered_map<Expr, Piece> pieces_;
  unsigned variableCount_ = 0;
};

/// The texts of the items, with `separator` between them.
template <class Items, class Text>
std::string joined(const Items& items, const Text& text, std::string_view separator = ", ") {
  std::string all;
  bool first = true;
  for (const auto& item : items) {
    if (!first)
      all += separator;
    all += text(item);
    first = false;
  }
  return all;
}

} // namespace spc::ir
