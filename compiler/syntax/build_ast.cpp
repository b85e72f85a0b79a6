#include "compiler/syntax/limits.h"
#include "compiler/syntax/parse.h"
#include "compiler/syntax/recogniser.h"

#include <fmt/core.h>

namespace spc::syntax {
namespace {

using ast::Expr;
using ast::Operator;
using ast::Statement;

class AstBuilder {
public:
  AstBuilder(const Source& source, Diagnostics& diagnostics) : source_(source), diagnostics_(diagnostics) {}

  Statement statement(const SpcParser::StatementContext& context) {
    if (context.target != nullptr)
      return assignmentOrCall(context);
    Statement built{.kind = Statement::Kind::Field, .span = span(context)};
    while (ast::keyword(built.kind) != text(context.start))
      built.kind = Statement::Kind(static_cast<int>(built.kind) + 1);
    if (context.declared != nullptr)
      built.name = name(*context.declared);
    if (context.listed != nullptr)
      for (const auto* listed : context.listed->items)
        built.names.push_back(name(*listed));
    if (context.dimensions != nullptr)
      append(built.dimensions, context.dimensions->items);
    built.binders = binders(context.bound);
    built.type = optional(context.type);
    built.value = optional(context.value);
    built.other = optional(context.other);
    built.body = block(context.body);
    complete(built, context);
    return built;
  }

private:
  /// What is special to each kind of statement.
  void complete(Statement& built, const SpcParser::StatementContext& context) {
    switch (built.kind) {
    case Statement::Kind::Import:
      if (context.file != nullptr) {
        built.value = string(context.file);
        break;
      }
      built.name.span = spanOf(source_, context.path.front()->start, context.path.back()->stop);
      for (const auto* part : context.path)
        built.name.text.append(built.name.text.empty() ? "" : ".").append(text(part->start));
      break;
    case Statement::Kind::Domain:
      if (context.elements != nullptr) {
        built.value = Expr{.kind = Expr::Kind::List, .span = span(*context.elements)};
        append(built.value->operands, context.elements->items);
      }
      break;
    case Statement::Kind::Input:
      built.isSparse = context.modifier != nullptr;
      break;
    case Statement::Kind::Test:
      built.value = string(context.title);
      break;
    case Statement::Kind::Output:
      built.isSigned = context.modifier != nullptr;
      break;
    case Statement::Kind::Fn:
      if (built.value)
        built.body.push_back({.kind = Statement::Kind::Return,
                              .span = built.value->span,
                              .value = std::exchange(built.value, {})});
      break;
    case Statement::Kind::If: {
      std::vector<Statement> otherwise = std::exchange(built.body, {});
      for (size_t i = 0; i < context.tests.size(); ++i)
        built.body.push_back({.kind = Statement::Kind::Branch,
                              .span = span(*context.branches[i]),
                              .value = expr(*context.tests[i]),
                              .body = block(context.branches[i])});
      if (context.body != nullptr)
        built.body.push_back(
            {.kind = Statement::Kind::Branch, .span = span(*context.body), .body = std::move(otherwise)});
      break;
    }
    default:
      break;
    }
  }

  Statement assignmentOrCall(const SpcParser::StatementContext& context) {
    if (context.suffixes.size() > limits::nesting)
      refuseDepth(span(context), limits::nesting);
    Expr target{.kind = Expr::Kind::Name, .span = span(*context.target), .name = name(*context.target)};
    bool calls = false;
    for (const auto* suffix : context.suffixes) {
      target = applySuffix(std::move(target), *suffix);
      calls = calls || target.kind == Expr::Kind::Call;
    }
    if (context.value == nullptr && target.kind != Expr::Kind::Call)
      throw SyntaxError{{target.span, "this value is not used", "a statement declares, assigns or calls"}};
    if (context.value == nullptr)
      return {.kind = Statement::Kind::Call, .span = span(context), .value = std::move(target)};
    if (calls)
      throw SyntaxError{{target.span, "a call cannot be assigned to", "a function is declared with 'fn'"}};
    return {.kind = Statement::Kind::Assign,
            .span = span(context),
            .value = expr(*context.value),
            .other = std::move(target)};
  }

  std::vector<Statement> block(const SpcParser::BlockContext* context) {
    std::vector<Statement> statements;
    if (context != nullptr)
      for (const auto* item : context->items)
        statements.push_back(statement(*item));
    return statements;
  }

  std::vector<ast::Binder> binders(const SpcParser::BindersContext* context) {
    std::vector<ast::Binder> built;
    if (context == nullptr)
      return built;
    if (context->items.size() > limits::nesting)
      refuseDepth(span(*context), limits::nesting);
    for (const auto* item : context->items)
      built.push_back({name(*item->declared), text(item->relation) == "in", expr(*item->range)});
    return built;
  }

  std::optional<Expr> optional(const SpcParser::ExprContext* context) {
    return context == nullptr ? std::nullopt : std::optional(expr(*context));
  }

  void append(std::vector<Expr>& built, const std::vector<SpcParser::ExprContext*>& contexts) {
    built.reserve(built.size() + contexts.size());
    for (const auto* context : contexts)
      built.push_back(expr(*context));
  }

  Expr expr(const SpcParser::ExprContext& context) {
    if (++depth_ > limits::expressionDepth)
      refuseDepth(span(context), limits::expressionDepth);
    Expr built = context.postfix != nullptr ? applySuffix(expr(*context.left), *context.postfix)
                 : context.op != nullptr    ? operation(context)
                                            : primary(context);
    built.span = span(context);
    --depth_;
    return built;
  }

  Expr operation(const SpcParser::ExprContext& context) {
    Expr built{.kind = context.left != nullptr ? Expr::Kind::Binary : Expr::Kind::Unary};
    built.op = context.left != nullptr ? Operator::Or : Operator::Negate;
    while (ast::spelling(built.op) != text(context.op))
      built.op = Operator(static_cast<int>(built.op) + 1);
    built.operands.reserve(2);
    if (context.left != nullptr)
      built.operands.push_back(expr(*context.left));
    built.operands.push_back(expr(*context.right));
    auto orders = [](const Expr& expr) {
      return expr.kind == Expr::Kind::Binary && expr.op >= Operator::Less &&
             expr.op <= Operator::GreaterEqual;
    };
    if (orders(built) && context.left->op != nullptr && orders(built.operands[0]))
      diagnostics_.report({.span = span(context),
                           .message = "comparisons do not chain: the second one compares 0 or 1",
                           .help = "write 'a < b && b < c'",
                           .severity = Severity::Warning});
    return built;
  }

  Expr primary(const SpcParser::ExprContext& context) {
    std::string_view first = text(context.start);
    if (context.start->getType() == SpcParser::NUMBER)
      return number(context.start);
    if (context.start->getType() == SpcParser::STRING)
      return string(context.start);
    if (first == "(")
      return expr(*context.inner);
    Expr built{.kind = Expr::Kind::Name, .binders = binders(context.bound)};
    if (context.reduction != nullptr) {
      built.kind = Expr::Kind::Reduce;
      built.op = first == "sum" ? Operator::Add : Operator::Multiply;
      append(built.operands, {context.right});
    } else if (first == "if") {
      built.kind = Expr::Kind::If;
      append(built.operands, {context.condition, context.inner, context.right});
    } else if (first == "[") {
      built.kind = context.bound != nullptr ? Expr::Kind::Comprehension : Expr::Kind::List;
      append(built.operands, context.items);
      if (context.condition != nullptr)
        append(built.operands, {context.condition});
    } else if (first == "{") {
      built.kind = Expr::Kind::Record;
      for (size_t i = 0; i < context.keys.size(); ++i) {
        built.operands.push_back(
            {.kind = Expr::Kind::Entry, .span = span(*context.keys[i]), .name = name(*context.keys[i])});
        append(built.operands.back().operands, {context.items[i]});
      }
    } else {
      built.name = name(context);
    }
    return built;
  }

  Expr applySuffix(Expr operand, const SpcParser::SuffixContext& suffix) {
    Expr built{.kind = text(suffix.start) == "(" ? Expr::Kind::Call : Expr::Kind::Index,
               .span = {&source_, operand.span.begin, span(suffix).end}};
    built.operands.push_back(std::move(operand));
    if (suffix.arguments != nullptr)
      append(built.operands, suffix.arguments->items);
    if (suffix.member != nullptr) {
      built.kind = Expr::Kind::Member;
      built.name = name(*suffix.member);
    }
    return built;
  }

  Expr number(const antlr4::Token* token) const {
    Span where = spanOf(source_, token);
    std::optional<mpz_class> value = parseInteger(where.text());
    if (!value)
      throw SyntaxError{{where, text::quote(where.text()) + " is not a number",
                         "a number is decimal, or hexadecimal after '0x'; a product needs its '*'"}};
    if (mpz_sizeinbase(value->get_mpz_t(), 2) > limits::integerBits)
      throw SyntaxError{
          {where, fmt::format("this number is wider than the limit of {} bits", limits::integerBits)}};
    return {.kind = Expr::Kind::Number, .span = where, .number = std::move(*value)};
  }

  Expr string(const antlr4::Token* token) const {
    Expr built{.kind = Expr::Kind::String, .span = spanOf(source_, token)};
    const std::string& all = source_.text();
    for (uint32_t at = built.span.begin + 1; at + 1 < built.span.end; ++at) {
      bool isEscaped = all[at] == '\\';
      at += isEscaped ? 1 : 0;
      if (isEscaped && all[at] != '\\' && all[at] != '"')
        throw SyntaxError{{{&source_, at - 1, at},
                           "a backslash in a string comes before '\"' or another backslash",
                           "separate the folders of a path with '/'"}};
      built.name.text += all[at];
    }
    return built;
  }

  [[noreturn]] static void refuseDepth(Span where, unsigned limit) {
    throw SyntaxError{{where, fmt::format("this expression is deeper than the limit of {}", limit),
                       "put the terms in a list, and use 'sum' or 'prod'"}};
  }

  Span span(const antlr4::ParserRuleContext& context) const {
    return spanOf(source_, context.start, context.stop);
  }
  std::string_view text(const antlr4::Token* token) const { return spanOf(source_, token).text(); }
  ast::Name name(const antlr4::ParserRuleContext& context) const {
    return {std::string(text(context.start)), span(context)};
  }

  const Source& source_;
  Diagnostics& diagnostics_;
  unsigned depth_ = 0;
};

} // namespace

Statement buildStatement(const Source& source, const SpcParser::StatementContext& context,
                         Diagnostics& diagnostics) {
  return AstBuilder(source, diagnostics).statement(context);
}

} // namespace spc::syntax
