#include "compiler/ir/body_parser.h"

#include "compiler/ir/analysis.h"

#include <algorithm>

namespace spc::ir {
namespace {

std::pair<std::string, uint64_t> readLabel(Tokens& tokens) {
  std::string name = tokens.name();
  return {name, tokens.accept("#") ? tokens.size() : 1};
}

std::string expectedType(Type type) {
  return type == Type::Integer ? "expected an integer, not an element"
                               : "expected an element, not an integer";
}

} // namespace

std::string LabelScope::declare(Tokens& tokens) {
  auto label = readLabel(tokens);
  if (!ids_.emplace(label, ids_.size()).second)
    tokens.failBehind("the " + noun_ + " '" + label.first + "' is declared twice");
  return label.first;
}

uint32_t LabelScope::find(Tokens& tokens) const {
  auto label = readLabel(tokens);
  auto found = ids_.find(label);
  if (found == ids_.end())
    tokens.failBehind("no " + noun_ + " '" + label.first + "' is declared before this");
  return found->second;
}

Axis BodyParser::axis() {
  if (tokens_.peek().kind == Token::Kind::Number)
    return {tokens_.size()};
  DomainId domain = domains_.find(tokens_);
  return {build_.circuit().domains[domain].elements.size(), domain};
}

Expr BodyParser::binder() {
  Expr& variable = names_[tokens_.name()];
  tokens_.expect(":");
  Axis range = axis();
  if (variable == nullptr)
    variable = build_.freshVariable(range);
  if (variable->op != Op::Variable || variable->axis != range)
    tokens_.failBehind("within a table, a name stands for one variable with one range");
  return variable;
}

Exprs BodyParser::binders(std::string_view open, std::string_view close) {
  Exprs variables;
  tokens_.list(open, close, [&] { variables.push_back(binder()); });
  return variables;
}

/// A temporary may use a variable whose binder comes later in the block.
void BodyParser::declareBindersAhead() {
  size_t start = tokens_.position();
  while (!tokens_.sees("}") && tokens_.peek().kind != Token::Kind::End) {
    if (tokens_.sees(":", 1))
      binder();
    else
      tokens_.seek(tokens_.position() + 1);
  }
  tokens_.seek(start);
}

Expr BodyParser::body() {
  if (!tokens_.accept("{"))
    return expression(Type::Element);
  declareBindersAhead();
  while (tokens_.sees("=", 2)) {
    Type type = tokens_.accept("integer") ? Type::Integer : Type::Element;
    if (type == Type::Element)
      tokens_.expect("element");
    std::string name = tokens_.name();
    if (names_.contains(name))
      tokens_.failBehind("'" + name + "' is declared twice");
    tokens_.expect("=");
    Expr value = expression(type);
    names_[name] = value;
    tokens_.expect(";");
  }
  Expr value = expression(Type::Element);
  tokens_.expect("}");
  return value;
}

Expr BodyParser::expression(Type type, notation::Level level) {
  constexpr unsigned deepest = 200;
  if (++nesting_ > deepest)
    tokens_.fail("this is nested too deeply");
  Expr left = primary(type);
  while (true) {
    auto infix = std::ranges::find_if(notation::infixes, [&](const notation::Infix& candidate) {
      return candidate.level >= level && tokens_.accept(candidate.symbol);
    });
    if (infix == notation::infixes.end())
      break;
    if (type == Type::Element && !isRingOp(infix->op))
      tokens_.failBehind("elements take only + - *");
    left = build_.binary(infix->op, left, expression(type, tighter(infix->level)));
  }
  --nesting_;
  return left;
}

Expr BodyParser::primary(Type type) {
  if (tokens_.accept("(")) {
    Expr inner = expression(type);
    tokens_.expect(")");
    return inner;
  }
  if (tokens_.sees("-") || tokens_.peek().kind == Token::Kind::Number)
    return constant(type);
  if (tokens_.sees("[", 1) || tokens_.sees("#", 1))
    return entry(type);
  if (tokens_.sees("(", 1))
    return call(type);
  std::string name = tokens_.name();
  auto found = names_.find(name);
  if (found == names_.end())
    tokens_.failBehind("'" + name + "' is not a variable or a temporary");
  if (found->second->type != type)
    tokens_.failBehind(expectedType(type));
  return found->second;
}

Expr BodyParser::constant(Type type) {
  mpz_class value = tokens_.number();
  if (type == Type::Integer)
    return build_.integer(value);
  const abi::BaseField& field = build_.circuit().field;
  if (abs(value) >= field.size())
    tokens_.failBehind("this spells no element of " + field.name);
  return build_.element(value < 0 ? field.subtract(0, -value) : value);
}

Expr BodyParser::entry(Type type) {
  TableId id = tables_.find(tokens_);
  const Definition& table = build_.circuit().tables[id];
  if (type == Type::Integer && !holdsIntegers(table))
    tokens_.failBehind(expectedType(type));
  return build_.access(type == Type::Integer ? Op::Lookup : Op::Read, id, indices(id, false));
}

Exprs BodyParser::indices(TableId id, bool isRow) {
  const Definition& table = build_.circuit().tables[id];
  Exprs indices;
  tokens_.list("[", "]", [&] { indices.push_back(expression(Type::Integer)); });
  if (isRow ? indices.size() > table.axes.size() : indices.size() != table.axes.size())
    tokens_.failBehind("'" + table.name + "' has arity " + std::to_string(table.axes.size()));
  return indices;
}

Expr BodyParser::typedCall(const std::string& name, Type type) {
  if ((name != "sorted") != (type == Type::Integer))
    tokens_.failBehind(expectedType(type));
  tokens_.expect("(");
  Expr value = nullptr;
  if (name == "sorted") {
    TableId id = tables_.find(tokens_);
    value = build_.access(Op::Sorted, id, indices(id, false));
  } else {
    Expr operand = expression(name == "lift" ? Type::Element : Type::Integer);
    Range range;
    for (mpz_class* end : {&range.low, &range.high}) {
      tokens_.expect(",");
      *end = tokens_.number();
    }
    if (range.size() < 1 || (name == "lift" && range.size() > build_.circuit().field.size()))
      tokens_.failBehind("this range is empty, or does not fit in the field");
    value = name == "lift" ? build_.lift(operand, range) : build_.within(operand, range);
  }
  tokens_.expect(")");
  return value;
}

Exprs BodyParser::integerThenValues(Type type, size_t values, const std::string& usage) {
  Exprs operands;
  tokens_.list("(", ")", [&] { operands.push_back(expression(operands.empty() ? Type::Integer : type)); });
  if (operands.size() != values + 1)
    tokens_.failBehind(usage);
  return operands;
}

Expr BodyParser::call(Type type) {
  std::string name = tokens_.name();
  if (name == "select") {
    Exprs operands = integerThenValues(type, 2, "select takes a condition and two values");
    return build_.select(operands[0], operands[1], operands[2]);
  }
  if (name == "after") {
    Exprs operands = integerThenValues(type, 1, "after takes a check and a value");
    return build_.after(operands[0], operands[1]);
  }
  if (auto check = std::ranges::find(notation::checkNames, name, &notation::CheckName::name);
      check != notation::checkNames.end()) {
    if (type != Type::Integer)
      tokens_.failBehind(expectedType(type));
    return build_.check(check->fault, integerThenValues(type, 0, "a check takes one condition")[0]);
  }
  if (name == "pow" && type == Type::Integer) {
    Exprs operands = integerThenValues(type, 2, "pow takes a base, an exponent and a modulus");
    return build_.powerModulo(operands[0], operands[1], operands[2]);
  }
  if (name == "lift" || name == "within" || name == "sorted")
    return typedCall(name, type);
  if (name == "sum" || name == "prod" || (name == "greatest" && type == Type::Integer)) {
    Exprs variables = binders("(", ")");
    return build_.reduce(name == "sum"    ? Op::Sum
                         : name == "prod" ? Op::Product
                                          : Op::Greatest,
                         variables, expression(type, notation::Level::Multiplicative));
  }
  auto function = std::ranges::find(notation::functions, name, &notation::Function::name);
  if (function == notation::functions.end())
    tokens_.failBehind("there is no function '" + name + "'");
  if (function->type != type)
    tokens_.failBehind(expectedType(type));
  Op op = function->op;
  const LabelScope* scope = op == Op::DomainValue               ? &domains_
                            : op == Op::Count || op == Op::Find ? &tables_
                                                                : nullptr;
  tokens_.expect("(");
  uint32_t id = 0;
  Exprs row;
  if (scope != nullptr) {
    id = scope->find(tokens_);
    if (scope == &tables_ && tokens_.sees("["))
      row = indices(id, true);
    tokens_.expect(",");
  }
  Expr value = expression(function->operandType);
  if (function->operands == 2) {
    tokens_.expect(",");
    value = build_.binary(op, value, expression(function->operandType));
  } else if (scope == nullptr) {
    value = build_.unary(op, value);
  } else {
    value = op == Op::DomainValue ? build_.domainValue(id, value)
                                  : build_.access(op, id, concatenate(row, {value}));
  }
  tokens_.expect(")");
  return value;
}

} // namespace spc::ir
