#include "compiler/elaborate/interpreter.h"

#include "compiler/elaborate/batches.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::elaborate {
namespace {

/// What a binder of one dimension names: a variable, or a vector with x[0] on the last axis.
Value boundValue(Context& context, const Dimension& dimension, const ir::Exprs& variables, Span span) {
  std::vector<Value> items;
  for (size_t axis = variables.size(); axis-- > 0;) {
    ir::DomainId domain = dimension.axis.domain;
    items.push_back(
        {domain == ir::noDomain ? variables[axis] : context.builder.domainValue(domain, variables[axis])});
  }
  return dimension.power ? makeList(context, std::move(items), span) : items[0];
}

} // namespace

void Interpreter::bindIndex(const ast::Binder& binder, Bound& bound) {
  Operand range = operand(binder.range);
  std::vector<Value> values;
  for (const Dimension& dimension : asDimensions(context_, range)) {
    ir::Exprs variables = freshVariables(context_, {dimension}, range.span);
    bound.names.push_back(binder.name.text +
                          (range.value.isList() ? fmt::format("[{}]", values.size()) : ""));
    for (size_t axis = 0; axis < variables.size(); ++axis)
      context_.indexNames[variables[axis]] =
          bound.names.back() + (dimension.power ? fmt::format("[{}]", variables.size() - 1 - axis) : "");
    values.push_back(boundValue(context_, dimension, variables, range.span));
    bound.dimensions.push_back(dimension);
    bound.variables.insert(bound.variables.end(), variables.begin(), variables.end());
    if (bound.variables.size() > limits::axes)
      context_.fail(range.span, fmt::format("this has more than the limit of {} indices", limits::axes));
  }
  slot(binder.name) =
      range.value.is<ListPtr>() ? makeList(context_, std::move(values), range.span) : values[0];
}

bool Interpreter::unroll(const ast::Binder& binder, const Value& list, const std::function<bool()>& visit) {
  Setting deeper = descend(binder.range.span);
  UnrolledLoop loop(context_, binder, std::ranges::any_of(loopBinders_, [&](const ast::Binder& own) {
                      return &own == &binder;
                    }));
  for (uint64_t position = 0, length = lengthOf(list); position < length; ++position) {
    context_.spend(1);
    if (scope_->isCaptured) // A function from an earlier round keeps that round's values.
      scope_ = std::make_shared<Scope>(Scope{scope_->parent, scope_->slots});
    slot(binder.name) = itemOf(list, position);
    if (!visit())
      return false;
    loop.endTurn();
  }
  loop.finish();
  return true;
}

bool Interpreter::forEachBinding(const Binders& binders, size_t next, Bound& bound,
                                 const std::function<bool()>& visit) {
  for (; next < binders.size() && !binders[next].unrolled; ++next)
    bindIndex(binders[next], bound);
  if (next == binders.size())
    return visit();
  Value list = asSequence(context_, operand(binders[next].range));
  if (next + 1 == binders.size())
    return unroll(binders[next], list, visit);
  return unroll(binders[next], list, [&, outer = bound] {
    bound = outer;
    return forEachBinding(binders, next + 1, bound, visit);
  });
}

Value Interpreter::reduceOver(const ast::Expr& reduction, size_t next) {
  const Binders& binders = reduction.binders;
  const ast::Expr& term = reduction.operands[0];
  ir::Op op = reduction.op == ast::Operator::Add ? ir::Op::Add : ir::Op::Multiply;
  Bound bound;
  for (; next < binders.size() && !binders[next].unrolled; ++next)
    bindIndex(binders[next], bound);
  Operand body{{}, term.span};
  ir::Expr check = checksDeferredBy(context_, [&] {
    body.value = next == binders.size() ? evaluate(term) : unrolledTerms(reduction, next, op);
  });
  return withCheck(context_, context_.builder.checkEach(bound.variables, check),
                   reduce(context_, op, bound.variables, body, reduction.span));
}

Value Interpreter::unrolledTerms(const ast::Expr& reduction, size_t next, ir::Op op) {
  const Binders& binders = reduction.binders;
  const ast::Expr& term = reduction.operands[0];
  Operands terms;
  unroll(binders[next], asSequence(context_, operand(binders[next].range)), [&] {
    Operand another{next + 1 == binders.size() ? evaluate(term) : reduceOver(reduction, next + 1), term.span};
    if (!terms.empty() && terms.back().value.isNumber() && another.value.isNumber()) {
      terms.back().value = applyRing(context_, op, terms.back(), another, reduction.span);
    } else {
      growList(context_, terms.size() + 1, 2, reduction.span);
      terms.push_back(std::move(another));
    }
    return true;
  });
  return deferCheckOfConstant(context_, fold(context_, op, terms, reduction.span));
}

Value Interpreter::tabulate(const Binders& binders, size_t next, Dimensions outer, Span span,
                            const std::function<Value(const Dimensions&)>& entry) {
  Bound bound;
  for (; next < binders.size() && !binders[next].unrolled; ++next)
    bindIndex(binders[next], bound);
  outer.insert(outer.end(), bound.dimensions.begin(), bound.dimensions.end());
  Operand inner{{}, span};
  ir::Expr check = checksDeferredBy(context_, [&] {
    if (next == binders.size()) {
      inner.value = entry(outer);
      return;
    }
    Value list = asSequence(context_, operand(binders[next].range));
    outer.push_back({{lengthOf(list)}});
    std::vector<Value> rows;
    unroll(binders[next], list, [&] {
      growList(context_, rows.size() + 1, outer.size(), span);
      rows.push_back(tabulate(binders, next + 1, outer, span, entry));
      return true;
    });
    inner.value = makeList(context_, std::move(rows), span);
  });
  if (bound.dimensions.empty())
    return withCheck(context_, check, inner.value);
  View rest = asView(context_, inner);
  ir::Exprs variables = freshVariables(context_, rest.dimensions, span);
  View table{bound.dimensions, bound.variables,
             context_.builder.after(check, entryOf(context_, rest, variables, span))};
  table.dimensions.insert(table.dimensions.end(), rest.dimensions.begin(), rest.dimensions.end());
  table.variables.insert(table.variables.end(), variables.begin(), variables.end());
  return fromView(std::move(table));
}

Value Interpreter::evaluateComprehension(const ast::Expr& expr) {
  Setting inner = openScope(expr.binders);
  const ast::Expr &item = expr.operands[0], *filter = expr.operands.size() > 1 ? &expr.operands[1] : nullptr;
  if (!std::ranges::all_of(expr.binders, &ast::Binder::unrolled)) {
    if (filter != nullptr)
      context_.fail(filter->span, "only a list that 'in' unrolls can be filtered",
                    "multiply the entry by the condition");
    return tabulate(expr.binders, 0, {}, item.span, [&](const Dimensions&) { return evaluate(item); });
  }
  auto isKept = [&] {
    Value condition = evaluateCondition(*filter);
    if (!condition.isNumber())
      context_.mismatch({condition, filter->span}, "a compile-time condition");
    return *condition.as<int64_t>() != 0;
  };
  std::vector<Value> items;
  Bound none;
  forEachBinding(expr.binders, 0, none, [&] {
    if (filter == nullptr || isKept()) {
      growList(context_, items.size() + 1, 0, expr.span);
      items.push_back(evaluate(item));
    }
    return true;
  });
  return makeList(context_, std::move(items), expr.span);
}

} // namespace spc::elaborate
