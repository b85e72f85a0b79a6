#pragma once

#include "compiler/elaborate/elaborate.h"
#include "compiler/elaborate/known_ranges.h"
#include "compiler/elaborate/long_expressions.h"
#include "compiler/elaborate/typed_records.h"
#include "compiler/elaborate/value.h"
#include "compiler/ir/checking_builder.h"
#include "compiler/syntax/diagnostics.h"
#include "compiler/syntax/limits.h"

#include <deque>
#include <set>

namespace spc::elaborate {

/// Abandons a top-level statement, whose error has been reported.
struct Failure {};
/// Abandons the program, after an error that leaves nothing more worth checking.
struct FatalFailure {};

/// Sets a variable until the end of the block.
template <class Type>
class Setting {
public:
  Setting(Type& variable, Type value)
      : variable_(variable), saved_(std::exchange(variable, std::move(value))) {}
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;
  ~Setting() { variable_ = std::move(saved_); }

private:
  Type& variable_;
  Type saved_;
};

/// A call or an import in progress.
struct Activation {
  const Activation* caller = nullptr;
  Span site;
  /// None for an import.
  const ast::Statement* callee = nullptr;
  unsigned depth = 0;
};

/// Tells which turn of the program's own unrolled loops is in progress, as `for i = 1, for j = 2`.
using DescribeIteration = std::function<std::string()>;

struct Trial;

/// A call that the standard library has put off until the program's end.
struct FinalCall {
  ClosurePtr closure;
  Span span;
  /// Copies of the calls that were in progress, innermost first.
  std::vector<Activation> callers;
  /// The integer that is 1 where the branches that were in progress are taken, or null if there were none.
  ir::Expr taken = nullptr;
  std::string iteration;
};

/// What the circuit does not record of a table.
struct TableOrigin {
  Span declaration;
  std::vector<ir::TableId> reads;
  /// As `Context::iteration` gave it.
  std::string iteration;
  /// One that it depends on.
  std::optional<ir::TableId> challenge;
  /// A hint that was declared inside another, which need not use it.
  bool isScratch = false;
  /// An assertion's difference that only keeps a hint within its type.
  bool leavesFree = false;
};

/// A condition that is not known at compile time, and the branch of it that is being evaluated.
struct Branch {
  ir::Expr condition = nullptr;
  bool holds = true;
  const Branch* outer = nullptr;
};

/// The id under which a hint reads itself, until it has its own. A circuit that it calls may declare tables
/// too, and each of those has the next lower one.
constexpr ir::TableId outermostHint = ~ir::TableId{0};
inline bool isBeingDeclared(ir::TableId id) { return id > outermostHint - limits::evaluationDepth; }

/// Whether it is a constant, a challenge or a scalar input.
bool leafCanRead(const ir::Definition& table);

/// The circuit under construction, the budget of steps, and where errors go.
class Context {
public:
  Context(const Options& options, syntax::Sources& sources, syntax::Diagnostics& diagnostics);

  /// Both add the chain of calls.
  [[noreturn]] void fail(Span span, std::string message, std::string help = {},
                         std::vector<syntax::Note> notes = {});
  [[noreturn]] void fail(syntax::Diagnostic diagnostic);
  /// "expected `wanted`, found" what the operand is.
  [[noreturn]] void mismatch(const Operand& found, std::string_view wanted, std::string help = {});
  [[noreturn]] void exhaust(Span span, std::string message, std::string help);

  /// A step is about what adding two small numbers takes, in time or in memory.
  void spend(uint64_t steps) {
    if (steps > stepsLeft_)
      refuseSteps();
    stepsLeft_ -= steps;
  }
  /// Pays for `nodes` nodes like this new one, and names it or fails if it is too deep.
  ir::Expr made(ir::Expr expr, Span span, uint64_t nodes = 1);
  /// Pays for a walk over the expression.
  ir::Exprs nodesOf(ir::Expr expr);

  /// Once it has been used, it can no longer be chosen.
  const abi::BaseField& field(Span use);
  void chooseField(abi::BaseField field, Span declaration);

  /// Checks what every table must satisfy, and appends it.
  ir::TableId declare(ir::Definition table, Span declaration);
  ir::TableId declareBody(ir::Kind kind, std::string name, const ir::Exprs& indices, ir::Expr body, Span span,
                          std::optional<ir::Range> range = {});
  /// Gives a hint that is already declared its body, which may read later tables.
  void defineLater(ir::TableId hint, ir::Expr body);
  /// Equal constant tables are one table, and equal domains one domain.
  ir::TableId constantTable(ir::Definition table, Span use);
  ir::Axis domainAxis(ir::Domain domain);
  const TableOrigin& origin(ir::TableId table) const { return origins_[table]; }
  TableOrigin& origin(ir::TableId table) { return origins_[table]; }
  ir::Location location(Span span);
  bool isInLibrary(Span span) const;
  /// Empty outside such loops.
  std::string iteration() const { return describeIteration != nullptr ? (*describeIteration)() : ""; }
  /// Adds to each assertion's message the iteration that made it.
  void nameIterations();
  /// The user's call that led to a place in the standard library, or else the place itself.
  Span outsideLibrary(Span span) const;
  /// "'name' is declared here".
  syntax::Note declarationNote(ir::TableId table) const;
  /// Fails if the table depends on a challenge. `what` is the subject of the message.
  void refuseChallenge(ir::TableId table, Span span, std::string_view what);

  const Options& options;
  syntax::Sources& sources;
  syntax::Diagnostics& diagnostics;
  ir::Circuit circuit;
  ir::CheckingBuilder builder{circuit, inHint};
  KnownRanges knownRanges{builder};
  std::deque<FinalCall> finalCalls;
  LongExpressions longExpressions{*this};

  const Activation* activation = nullptr;
  const DescribeIteration* describeIteration = nullptr;
  /// Null unless this is for `spc test`.
  Trial* trial = nullptr;
  /// The innermost statement under execution.
  Span statement;
  bool inHint = false;
  /// Inside `with_batch_last`.
  bool putsBatchLast = false;
  /// The results of `remembered`.
  std::map<std::pair<const ast::Statement*, uint64_t>, Value> remembered;
  /// The innermost one, if any.
  const Branch* branch = nullptr;
  /// While an assert's condition is evaluated: the sides of its comparisons, which a failure will show.
  Operands* compared = nullptr;
  /// Whether a table of conditions is plainly meant entry by entry here, as it is inside `all`.
  bool meansEachEntry = false;
  /// What the program calls each binder's variable.
  std::unordered_map<ir::Expr, std::string> indexNames;
  TypedRecords typed;
  /// One for each table that is being declared, outermost first: the axes by which a hint reads itself.
  std::vector<std::vector<ir::Axis>> hintAxes;
  ir::TableId innermostHint() const { return outermostHint + 1 - hintAxes.size(); }
  /// Calls a function or a circuit, on behalf of a built-in function.
  std::function<Value(const Operand& callee, Operands arguments, Span span)> call;
  /// How many values that are not known at compile time have been assigned to variables.
  uint64_t runTimeAssignments = 0;
  std::set<const ast::Binder*> loopsWarnedOf;
  /// Whether some table reads a later one.
  bool isOutOfOrder = false;
  /// See hints.h.
  ir::Exprs deferredChecks;

private:
  /// The calls and imports in progress, innermost first.
  std::vector<syntax::Note> callChain(bool withLibrary) const;
  void reportWithCalls(syntax::Diagnostic diagnostic);
  [[noreturn]] void refuseSteps();

  uint64_t stepsLeft_ = limits::steps;
  Span fieldFirstUse_, fieldDeclaration_;
  std::vector<TableOrigin> origins_;
  std::multimap<uint64_t, ir::TableId> constantsByHash_;
  std::map<std::vector<mpz_class>, ir::DomainId> domainsByElements_;
};

} // namespace spc::elaborate
