#pragma once

#include "compiler/elaborate/conditions.h"
#include "compiler/elaborate/resolver.h"

#include <set>
#include <span>

namespace spc::elaborate {

/// The first globals of every program.
struct Predefined {
  std::vector<std::string> names;
  std::vector<Value> values;
};
Predefined predefined();

/// Runs a resolved program. What is known at compile time is computed, and the rest becomes the
/// context's circuit. Expressions have no effect but to declare tables through the circuits that they call.
class Interpreter {
public:
  /// `predefined` are the values of the first globals.
  Interpreter(Context& context, const Program& program, std::vector<Value> predefined,
              const Options& options);
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;
  ~Interpreter();

  /// Goes on after an error, with the next top-level statement. Throws FatalFailure.
  void runModule(uint32_t position);
  /// Those of `at_end`, in order.
  void runFinalCalls();

private:
  /// What a block returns, or nothing if it runs to its end.
  using Returned = std::optional<Value>;
  using Binders = std::vector<ast::Binder>;

  // statements.cpp
  Returned execute(const ast::Statement& statement);
  Returned dispatch(const ast::Statement& statement);
  Returned executeBlock(const std::vector<ast::Statement>& block);
  Returned executeFor(const ast::Statement& statement);
  Returned executeIf(const ast::Statement& statement);
  void import(const ast::Statement& statement);
  Value paramValue(const ast::Statement& statement);
  void define(const ast::Statement& statement);
  void assign(const ast::Statement& statement);
  void evaluatePath(const ast::Expr& target, Operands& path);
  Value& slot(const ast::Name& name);
  const Value& valueOf(const ast::Name& name);
  Setting<std::shared_ptr<Scope>> openScope(const Binders& binders);
  Setting<unsigned> descend(Span span);

  // declarations.cpp
  void declareStored(const ast::Statement& statement, ir::Kind kind);
  void declareComputed(const ast::Statement& statement, ir::Kind kind);
  void declareOutput(const ast::Statement& statement);
  void claimPublicName(std::map<std::string, Span>& names, const ast::Name& name, std::string_view what);

  // asserts.cpp
  void declareAssertions(const ast::Statement& statement);
  void assertEquality(const ast::Statement& statement, Bound bound);
  /// `compared` are the sides of the comparisons that went into it.
  void assertCondition(const ast::Statement& statement, Bound bound, const Operand& condition,
                       const Operands& compared);
  std::string messageOf(const ast::Statement& statement);

  // tests.cpp
  void executeTest(const ast::Statement& statement);
  void executeRefute(const ast::Statement& statement);
  /// Runs the block that the trial is about, and then leaves the program.
  [[noreturn]] void runTrialBlock(const ast::Statement& statement);
  void giveData(const ast::Statement& statement, ir::TableId table);

  // expressions.cpp
  Value evaluate(const ast::Expr& expr);
  Operand operand(const ast::Expr& expr) { return {evaluate(expr), expr.span}; }
  Operands operandsAfterFirst(const ast::Expr& expr);
  Value evaluateCompound(const ast::Expr& expr);
  Value evaluateCondition(const ast::Expr& expr);
  Operand operandInBranch(const ast::Expr& expr, ir::Expr condition, bool holds);
  Value evaluateLogical(const ast::Expr& expr);
  Value evaluateIf(const ast::Expr& expr);
  Value evaluateIndex(const ast::Expr& expr);
  Value evaluateRecord(const ast::Expr& expr);
  Value evaluateCall(const ast::Expr& expr);
  Value callValue(const Operand& callee, Operands arguments, Span span);
  Value call(const Closure& closure, Operands arguments, Span span);

  // binders.cpp
  void bindIndex(const ast::Binder& binder, Bound& bound);
  /// Calls `visit` for each item, until it returns false. The result is whether it never did.
  bool unroll(const ast::Binder& binder, const Value& list, const std::function<bool()>& visit);
  /// Likewise for each combination of the unrolled binders from `next` on.
  bool forEachBinding(const Binders& binders, size_t next, Bound& bound, const std::function<bool()>& visit);
  Value reduceOver(const ast::Expr& reduction, size_t next);
  /// The term of a reduction, summed or multiplied over its unrolled binder `next` and those after it.
  Value unrolledTerms(const ast::Expr& reduction, size_t next, ir::Op op);
  /// A table with a dimension for each binder from `next` on. `entry` is given all the dimensions.
  Value tabulate(const Binders& binders, size_t next, Dimensions outer, Span span,
                 const std::function<Value(const Dimensions&)>& entry);
  Value evaluateComprehension(const ast::Expr& expr);

  Context& context_;
  const Program& program_;
  const Options& options_;
  std::vector<Value> globals_;
  std::shared_ptr<Scope> scope_;
  /// A function in a scope that it captures is a cycle, which the destructor breaks.
  std::vector<std::shared_ptr<Scope>> captured_;
  std::set<uint32_t> modulesRun_;
  std::map<std::string, Span> inputNames_, outputNames_;
  /// Of the innermost `for` statement in progress.
  std::span<const ast::Binder> loopBinders_;
  unsigned depth_ = 0;
};

} // namespace spc::elaborate
