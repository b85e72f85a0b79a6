#include "compiler/elaborate/interpreter.h"

#include "compiler/elaborate/fields.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/tests.h"

#include <fmt/core.h>

#include <span>

namespace spc::elaborate {
namespace {

constexpr uint64_t stepsPerClosure = 48;

/// A list is judged by its first item, which keeps this cheap.
bool isRunTime(const Value& value) {
  if (const auto* list = value.as<ListPtr>())
    return !(*list)->items.empty() && isRunTime((*list)->items[0]);
  return value.is<ViewPtr>() ||
         (value.is<ir::Expr>() && !value.isConstant() && (*value.as<ir::Expr>())->depth > 2);
}

/// Follows `path` into lists and records, copying the shared ones, and changes what it ends at.
void updateAt(Context& context, Operand& whole, std::span<const Operand> path,
              const std::function<void(Operand&)>& change) {
  if (path.empty())
    return change(whole);
  Value* part = nullptr;
  unsigned* nesting = nullptr;
  if (whole.value.isList()) {
    uint64_t position = positionIn(context, whole.value, path[0]);
    List& list = ownList(context, whole.value, whole.span);
    part = &list.items[position];
    nesting = &list.nesting;
  } else if (whole.value.is<RecordPtr>()) {
    nesting = &ownRecord(context, whole.value).nesting;
    part = &memberOf(context, whole, asText(context, path[0], "a member's name").text, path[0].span);
  } else {
    context.mismatch(
        whole, "a list or a record",
        whole.value.is<ViewPtr>()
            ? "a table cannot be changed; make another, as in '[if k == j then e else t[k] for k: len(t)]'"
            : "");
  }
  Operand inner{std::exchange(*part, {}), whole.span};
  updateAt(context, inner, path.subspan(1), change);
  deepen(context, *nesting, inner.value, whole.span);
  *part = std::move(inner.value);
}

} // namespace

Interpreter::Interpreter(Context& context, const Program& program, std::vector<Value> predefined,
                         const Options& options)
    : context_(context), program_(program), options_(options), globals_(std::move(predefined)) {
  globals_.resize(program.globals);
  context.call = [this](const Operand& callee, Operands arguments, Span span) {
    return callValue(callee, std::move(arguments), span);
  };
}

Interpreter::~Interpreter() {
  for (const std::shared_ptr<Scope>& captured : captured_)
    captured->slots.clear();
}

void Interpreter::runModule(uint32_t position) {
  if (!modulesRun_.insert(position).second)
    return;
  std::vector<const ast::Name*> variables;
  for (const ast::Statement& statement : program_.modules[position].statements) {
    if (context_.diagnostics.isFull())
      return;
    try {
      execute(statement);
    } catch (const Failure&) {
      constexpr uint64_t stepsPerFailure = 2000;
      context_.spend(stepsPerFailure);
      // It may have left any variable half-way, and errors that follow from that would mislead.
      if (statement.kind == ast::Statement::Kind::Assign || !statement.body.empty())
        for (const ast::Name* variable : std::exchange(variables, {}))
          slot(*variable) = {};
      if (statement.kind == ast::Statement::Kind::Hint)
        slot(statement.name) = {};
      if (statement.kind == ast::Statement::Kind::Field)
        throw FatalFailure{};
    }
    if (statement.kind != ast::Statement::Kind::Var)
      continue;
    for (const ast::Name& name :
         statement.names.empty() ? std::span(&statement.name, 1) : std::span(statement.names))
      variables.push_back(&name);
  }
}

Interpreter::Returned Interpreter::execute(const ast::Statement& statement) {
  Setting current(context_.statement, statement.span);
  Setting deeper = descend(statement.span);
  try {
    return dispatch(statement);
  } catch (const ir::IntegerTooWide& tooWide) {
    context_.fail(statement.span, tooWide.what());
  }
}

Interpreter::Returned Interpreter::dispatch(const ast::Statement& statement) {
  using Kind = ast::Statement::Kind;
  switch (statement.kind) {
  case Kind::Field: {
    auto argument = statement.value ? std::optional(operand(*statement.value)) : std::nullopt;
    context_.chooseField(namedField(context_, statement.name, argument), statement.span);
    break;
  }
  case Kind::Import:
    import(statement);
    break;
  case Kind::Param:
    slot(statement.name) = paramValue(statement);
    break;
  case Kind::Let:
  case Kind::Var:
    define(statement);
    break;
  case Kind::Domain:
    slot(statement.name) = makeDomain(context_, statement.name.text, operand(*statement.value));
    break;
  case Kind::Input:
    declareStored(statement, ir::Kind::Input);
    break;
  case Kind::Witness:
    declareStored(statement, ir::Kind::Witness);
    break;
  case Kind::Committed:
    declareStored(statement, ir::Kind::Committed);
    break;
  case Kind::Challenge:
    declareStored(statement, ir::Kind::Challenge);
    break;
  case Kind::Hint:
    declareComputed(statement, ir::Kind::Hint);
    break;
  case Kind::Leaf:
    declareComputed(statement, ir::Kind::Leaf);
    break;
  case Kind::Vertex:
    declareComputed(statement, ir::Kind::Vertex);
    break;
  case Kind::Assert:
    if (!context_.inHint) // A circuit in a hint gives its value alone.
      declareAssertions(statement);
    break;
  case Kind::Output:
    declareOutput(statement);
    break;
  case Kind::Fn:
  case Kind::Circuit:
    context_.spend(stepsPerClosure);
    slot(statement.name) = {std::make_shared<const Closure>(Closure{&statement, scope_})};
    for (auto scope = scope_; scope != nullptr && !std::exchange(scope->isCaptured, true);
         scope = scope->parent)
      captured_.push_back(scope);
    break;
  case Kind::For:
    return executeFor(statement);
  case Kind::If:
    return executeIf(statement);
  case Kind::Test:
    executeTest(statement);
    break;
  case Kind::Refute:
    executeRefute(statement);
    break;
  case Kind::Branch:
    return executeBlock(statement.body);
  case Kind::Return:
    return statement.value ? evaluate(*statement.value) : Value{Nothing{}};
  case Kind::Assign:
    assign(statement);
    break;
  case Kind::Call:
    evaluate(*statement.value);
    break;
  }
  return std::nullopt;
}

Interpreter::Returned Interpreter::executeBlock(const std::vector<ast::Statement>& block) {
  context_.spend(2);
  Setting inner(scope_, std::make_shared<Scope>(Scope{scope_}));
  for (const ast::Statement& statement : block)
    if (Returned returned = execute(statement))
      return returned;
  return std::nullopt;
}

Interpreter::Returned Interpreter::executeFor(const ast::Statement& statement) {
  Setting looping(loopBinders_, std::span(statement.binders));
  Setting inner = openScope(statement.binders);
  Returned returned;
  Bound none;
  // Few turns declare anything, so the text is made only when it is asked for.
  const Scope* scope = nullptr;
  const DescribeIteration* outer = context_.describeIteration;
  const DescribeIteration describe = [&] {
    std::string text = outer != nullptr ? (*outer)() : "";
    for (const ast::Binder& binder : statement.binders)
      if (binder.unrolled)
        text += fmt::format("{}for {} = {}", text.empty() ? "" : ", ", binder.name.text,
                            show(scope->slots[binder.name.slot.index]));
    return text;
  };
  const DescribeIteration* own = context_.isInLibrary(statement.span) ? outer : &describe;
  forEachBinding(statement.binders, 0, none, [&] {
    scope = scope_.get();
    Setting turn(context_.describeIteration, own);
    returned = executeBlock(statement.body);
    return !returned;
  });
  return returned;
}

Interpreter::Returned Interpreter::executeIf(const ast::Statement& statement) {
  for (const ast::Statement& branch : statement.body) {
    if (!branch.value)
      return execute(branch);
    Operand condition = operand(*branch.value);
    if (condition.value.is<ir::Expr>())
      context_.mismatch(
          condition, "a compile-time condition",
          "'if c then a else b' selects at run time, and 'assert !c || d;' asserts d where c holds");
    const auto* small = condition.value.as<int64_t>();
    if (small != nullptr ? *small != 0 : asConstantInteger(context_, condition, "a condition") != 0)
      return execute(branch);
  }
  return std::nullopt;
}

void Interpreter::import(const ast::Statement& statement) {
  if (statement.name.slot.hops == ast::Slot::unresolved)
    return;
  const Activation importing{context_.activation, statement.span};
  Setting active(context_.activation, &importing);
  runModule(statement.name.slot.index);
}

Value Interpreter::paramValue(const ast::Statement& statement) {
  const std::string& name = statement.name.text;
  auto defined = options_.defines.find(name);
  if (defined == options_.defines.end() && !statement.value && context_.trial != nullptr) {
    context_.trial->unsetParams.push_back(name);
    throw Failure{};
  }
  if (defined == options_.defines.end() && !statement.value)
    context_.fail(statement.name.span, fmt::format("'{}' has no value", name),
                  fmt::format("give it one with '-D {}=...'", name));
  Operand fallback = statement.value ? operand(*statement.value) : Operand{};
  if (statement.value && !fallback.value.isWholeNumber() && !fallback.value.is<TextPtr>())
    context_.mismatch(fallback, "an integer or a string");
  if (defined == options_.defines.end())
    return fallback.value;

  auto integer = fallback.value.is<TextPtr>() ? std::nullopt
                                              : readInteger(context_, defined->second, statement.name.span);
  if (fallback.value.isNumber() && !integer)
    context_.fail(statement.name.span,
                  fmt::format("'{}' is an integer, but -D gives it {}", name, text::quote(defined->second)));
  return integer.value_or(Value{std::make_shared<const Text>(Text{defined->second})});
}

void Interpreter::define(const ast::Statement& statement) {
  Operand defined = operand(*statement.value);
  if (statement.names.empty()) {
    slot(statement.name) = std::move(defined.value);
    return;
  }
  Value list = asSequence(context_, defined);
  if (lengthOf(list) != statement.names.size())
    context_.fail(defined.span, fmt::format("expected a list of {}, found one of {}",
                                            counted(statement.names.size(), "item"), lengthOf(list)));
  context_.spend(statement.names.size());
  for (size_t position = 0; position < statement.names.size(); ++position)
    slot(statement.names[position]) = itemOf(list, position);
}

void Interpreter::evaluatePath(const ast::Expr& target, Operands& path) {
  if (target.kind == ast::Expr::Kind::Name)
    return;
  evaluatePath(target.operands[0], path);
  if (target.kind == ast::Expr::Kind::Member)
    path.push_back({{std::make_shared<const Text>(Text{target.name.text})}, target.name.span});
  for (const ast::Expr& index : std::span(target.operands).subspan(1))
    path.push_back(operand(index));
}

void Interpreter::assign(const ast::Statement& statement) {
  const ast::Expr &target = *statement.other, *root = &target;
  while (root->kind != ast::Expr::Kind::Name)
    root = root->operands.data();
  valueOf(root->name);

  // `x = x ++ a ++ b` appends in place, or building a list in a loop would take quadratic time.
  std::vector<const ast::Expr*> parts;
  const ast::Expr* head = &*statement.value;
  for (; head->kind == ast::Expr::Kind::Binary && head->op == ast::Operator::Concatenate;
       head = head->operands.data())
    parts.push_back(&head->operands[1]);
  bool appends = !parts.empty() && head->span.text() == target.span.text();
  Operands values, path;
  if (!appends)
    values.push_back(operand(*statement.value));
  for (; appends && !parts.empty(); parts.pop_back())
    values.push_back(operand(*parts.back()));
  evaluatePath(target, path);
  if (!appends && isRunTime(values[0].value))
    ++context_.runTimeAssignments;

  context_.spend(2);
  Operand whole{std::exchange(slot(root->name), {}), root->span};
  updateAt(context_, whole, path, [&](Operand& part) {
    if (!appends)
      part.value = std::move(values[0].value);
    else
      for (const Operand& tail : values)
        append(context_, part, tail);
  });
  slot(root->name) = std::move(whole.value);
}

Value& Interpreter::slot(const ast::Name& name) {
  auto [hops, index] = name.slot;
  if (hops == ast::Slot::global)
    return globals_[index];
  if (hops == ast::Slot::unresolved)
    throw Failure{};
  context_.spend(hops / 8);
  Scope* scope = scope_.get();
  for (; hops > 0; --hops)
    scope = scope->parent.get();
  if (index >= scope->slots.size())
    scope->slots.resize(index + 1);
  return scope->slots[index];
}

const Value& Interpreter::valueOf(const ast::Name& name) {
  const Value& value = slot(name);
  if (value.is<Poison>())
    throw Failure{};
  return value;
}

Setting<std::shared_ptr<Scope>> Interpreter::openScope(const Binders& binders) {
  context_.spend(2);
  return {scope_, binders.empty() ? scope_ : std::make_shared<Scope>(Scope{scope_})};
}

Setting<unsigned> Interpreter::descend(Span span) {
  context_.spend(1);
  if (depth_ == limits::evaluationDepth)
    context_.exhaust(
        span, fmt::format("evaluating this nests deeper than the limit of {}", limits::evaluationDepth), {});
  return {depth_, depth_ + 1};
}

} // namespace spc::elaborate
