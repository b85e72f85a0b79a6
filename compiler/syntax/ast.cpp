#include "compiler/syntax/ast.h"

namespace spc::ast {
namespace {

class Printer {
public:
  void print(const Statement& statement, unsigned depth) {
    text.append(size_t{2} * depth, ' ') += keyword(statement.kind);
    if (statement.isSparse)
      text += " sparse";
    if (statement.isSigned)
      text += " signed";
    if (!statement.name.text.empty())
      text += " " + statement.name.text;
    bracket(statement.names, " (", ")");
    bracket(statement.dimensions, " [", "]");
    bracket(statement.binders, " [", "]");
    if (statement.type) {
      text += statement.value ? " : " : " ";
      print(*statement.type);
    }
    for (const auto* part : {&statement.value, &statement.other})
      if (*part) {
        text += part == &statement.value ? " " : statement.kind == Statement::Kind::Assign ? " to " : ", ";
        print(**part);
      }
    text += '\n';
    for (const Statement& inner : statement.body)
      print(inner, depth + 1);
  }

  std::string text;

private:
  template <class Item>
  void bracket(const std::vector<Item>& items, std::string_view open, std::string_view close) {
    for (const Item& item : items) {
      text += &item == items.data() ? open : ", ";
      print(item);
    }
    if (!items.empty())
      text += close;
  }

  void print(const Name& name) { text += name.text; }

  void print(const Binder& binder) {
    text += binder.name.text + (binder.unrolled ? " in " : ": ");
    print(binder.range);
  }

  void print(const Expr& expr) {
    if (expr.kind == Expr::Kind::Number) {
      text += expr.number.get_str();
    } else if (expr.kind == Expr::Kind::String) {
      text += '"' + text::printable(expr.name.text) + '"';
    } else if (expr.kind == Expr::Kind::Name) {
      text += expr.name.text;
    } else {
      text += "(" + head(expr);
      bracket(expr.binders, " [", "]");
      for (const Expr& operand : expr.operands) {
        text += ' ';
        print(operand);
      }
      text += ')';
    }
  }

  static std::string head(const Expr& expr) {
    switch (expr.kind) {
    case Expr::Kind::If:
      return "if";
    case Expr::Kind::Reduce:
      return expr.op == Operator::Add ? "sum" : "prod";
    case Expr::Kind::Call:
      return "call";
    case Expr::Kind::Index:
      return "index";
    case Expr::Kind::Member:
      return "." + expr.name.text;
    case Expr::Kind::List:
      return "list";
    case Expr::Kind::Record:
      return "record";
    case Expr::Kind::Entry:
      return expr.name.text + ":";
    case Expr::Kind::Comprehension:
      return "for";
    default:
      return std::string(spelling(expr.op));
    }
  }
};

} // namespace

std::string_view spelling(Operator op) {
  static constexpr std::string_view spellings[] = {
      "||", "&&", "==", "!=", "<", "<=", ">", ">=", "..", "|", "&",
      "<<", ">>", "++", "+",  "-", "*",  "/", "%",  "^",  "-", "!"};
  return spellings[static_cast<size_t>(op)];
}

std::string_view keyword(Statement::Kind kind) {
  static constexpr std::string_view keywords[] = {
      "field",     "import", "param", "let",    "var",    "domain", "input", "witness", "committed",
      "challenge", "hint",   "leaf",  "vertex", "assert", "output", "fn",    "circuit", "for",
      "if",        "return", "test",  "refute", "branch", "assign", "do"};
  return keywords[static_cast<size_t>(kind)];
}

std::string print(const Module& module) {
  Printer printer;
  for (const Statement& statement : module.statements)
    printer.print(statement, 0);
  return printer.text;
}

} // namespace spc::ast
