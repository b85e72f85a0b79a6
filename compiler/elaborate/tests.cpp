#include "compiler/elaborate/tests.h"

#include "compiler/elaborate/builtins.h"
#include "compiler/elaborate/interpreter.h"
#include "compiler/elaborate/tables.h"
#include "compiler/ir/analysis.h"

#include <fmt/format.h>

namespace spc::elaborate {
namespace {

/// Leaves the program once the trial has all that it wants.
struct EndOfTrial {};

} // namespace

void Interpreter::runTrialBlock(const ast::Statement& statement) {
  Trial& trial = *context_.trial;
  trial.firstTable = context_.circuit.tables.size();
  trial.firstPrint = trial.prints.size();
  context_.finalCalls.clear();
  executeBlock(statement.body);
  runFinalCalls();
  throw EndOfTrial{};
}

void Interpreter::executeTest(const ast::Statement& statement) {
  if (context_.trial == nullptr || context_.trial->test != &statement)
    return;
  outputNames_.clear();
  try {
    runTrialBlock(statement);
  } catch (const Failure&) {
    throw FatalFailure{};
  }
}

void Interpreter::executeRefute(const ast::Statement& statement) {
  Trial& trial = *context_.trial;
  if (trial.refutesReached++ != trial.refutation)
    return;
  trial.refute = statement.span;
  trial.refute.end = trial.refute.begin + ast::keyword(statement.kind).size();
  trial.iteration = context_.iteration();
  runTrialBlock(statement);
}

void Interpreter::giveData(const ast::Statement& statement, ir::TableId table) {
  Operand given = operand(*statement.value);
  View view = asView(context_, given);
  if (std::vector<uint64_t> shape = context_.circuit.tables[table].shape; shapeOf(view.dimensions) != shape)
    context_.fail(given.span,
                  fmt::format("'{}' has the shape [{}], and this has the shape {}", statement.name.text,
                              fmt::join(shape, ", "), showDimensions(context_, view.dimensions)));
  ir::TableId data =
      context_.declareBody(ir::Kind::Vertex, statement.name.text, view.variables, view.entry, given.span);
  context_.refuseChallenge(data, given.span, "data");
  context_.trial->data[table] = data;
}

TestSuite::TestSuite(ast::Module module, Options options, syntax::Sources& sources,
                     syntax::Diagnostics& diagnostics)
    : options_(std::move(options)), sources_(sources) {
  options_.resolvesTests = true;
  program_ = resolve(std::move(module), predefined().names, options_, sources, diagnostics);
}

std::vector<const ast::Statement*> TestSuite::tests() const {
  std::vector<const ast::Statement*> found;
  for (const ast::Statement& statement : program_.modules[0].statements)
    if (statement.kind == ast::Statement::Kind::Test)
      found.push_back(&statement);
  return found;
}

syntax::Diagnostics TestSuite::errorsIn(const ast::Statement* test) const {
  auto errors = program_.testErrors.find(test);
  return errors != program_.testErrors.end() ? errors->second : syntax::Diagnostics();
}

bool TestSuite::run(Trial& trial, syntax::Diagnostics& diagnostics) const {
  Options options = options_;
  options.prints = trial.runsPrints ? &trial.prints : nullptr;
  Context context(options, sources_, diagnostics);
  context.trial = &trial;
  bool hasEnded = false;
  try {
    Interpreter interpreter(context, program_, predefined().values, options);
    interpreter.runModule(0);
  } catch (const EndOfTrial&) {
    hasEnded = true;
  } catch (const FatalFailure&) {
    hasEnded = false;
  }
  // The one failure that reports nothing is that of a param.
  if (!hasEnded && !diagnostics.hasErrors() && trial.test != nullptr) {
    diagnostics.report({trial.test->value->span,
                        fmt::format("this test needs a 'param' that has no value: '{}'",
                                    fmt::join(trial.unsetParams, "' or '")),
                        "give it a default, or a value with -D"});
  }
  context.nameIterations();
  trial.circuit = std::move(context.circuit);
  return !diagnostics.hasErrors();
}

} // namespace spc::elaborate
