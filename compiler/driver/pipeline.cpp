#include "compiler/driver/pipeline.h"

#include "compiler/codegen/codegen.h"
#include "compiler/driver/printing.h"
#include "compiler/driver/versions.h"
#include "compiler/ir/printer.h"
#include "compiler/syntax/limits.h"
#include "compiler/syntax/parse.h"

#include <pthread.h>

#include <algorithm>

namespace spc::driver {
namespace {

codegen::Options codegenOptions(const BuildOptions& options) {
  return {.cpu = options.cpu, .triple = options.triple, .verifierOnly = options.verifierOnly};
}

struct Compilation {
  const BuildOptions& options;
  const Hooks& hooks;
  syntax::Sources sources;
  syntax::Diagnostics diagnostics;
  abi::Interface interface;
  Printing printing;
  std::vector<std::string> lacks;

  void enter(std::string_view step, double share) const {
    if (hooks.report)
      hooks.report(step, share);
  }

  /// The circuit to prove. `settings` is left with the record of what that circuit asked of its version.
  std::optional<ir::Circuit> expand(const ast::Module& module, elaborate::Options& settings) {
    syntax::Diagnostics parsed = diagnostics;
    settings.prints = &printing.lines;
    std::optional<ir::Circuit> written = elaborate::elaborate(module, settings, sources, diagnostics);
    settings.prints = nullptr;
    if (!written || printing.lines.empty())
      return written;
    printing.circuit = std::move(*written);
    settings.version = abi::ProofVersion(settings.version.number());
    diagnostics = std::move(parsed);
    written = elaborate::elaborate(module, settings, sources, diagnostics);
    if (written)
      printing.circuit.assertions = elaborate::assertsOfPrints(printing.circuit, *written);
    return written;
  }

  /// The whole pipeline. It gives nothing after an error.
  std::string run(const std::string& path, Stage stage) {
    enter("parsing", 0);
    std::optional<ast::Module> module = syntax::parse(sources.read(path), diagnostics);
    if (!module)
      return {};
    if (stage == Stage::Ast)
      return ast::print(*module);

    enter("expanding", 0.1);
    elaborate::Options settings{options.defines, options.standardLibrary,
                                abi::ProofVersion(options.proofVersion.value_or(abi::latestProofVersion))};
    settings.isForAudit = hooks.audit != nullptr;
    const abi::ProofVersion& version = settings.version;
    if (hooks.addSizes)
      hooks.addSizes(elaborate::declaredInputs(*module), settings.defines);
    std::optional<ir::Circuit> written = expand(*module, settings);
    if (!written || (hooks.isBuiltAlready && hooks.isBuiltAlready(settings.defines, sources.filesRead())))
      return {};
    if (hooks.audit) {
      hooks.audit(std::move(*written));
      return {};
    }
    if (stage == Stage::Circuit)
      return ir::print(*written);

    enter("optimising", 0.3);
    ir::Circuit lowered = lowerFor(options, version, std::move(*written));
    if (stage == Stage::Ir || stage == Stage::Dot)
      return stage == Stage::Ir ? ir::print(lowered) : ir::printDot(lowered);

    enter("planning", 0.45);
    bool suitsEveryVersion = version.isUnasked();
    plan::Plan plan = planFor(options, version, lowered);
    lacks = lacksOf(plan, options, version);
    for (const std::string& lack : lacks)
      diagnostics.report({.message = lack, .severity = syntax::Severity::Warning});
    interface = plan.interface;
    if (stage == Stage::Plan || stage == Stage::Explanation)
      return stage == Stage::Plan ? plan.listing : plan.explanation;

    std::vector<plan::Plan> earlier;
    if (options.verifiesEarlierVersions())
      earlier = planEarlierVersions({*module, settings, sources, suitsEveryVersion ? &lowered : nullptr},
                                    options, plan.interface);

    // Only `eval` shows tables, and `spc run`, which looks in the cache, never calls it.
    bool hasEval = !options.verifierOnly && !options.library && !hooks.isBuiltAlready;
    std::optional<plan::Plan> printed = hasEval ? printing.plan(options, plan.interface.field) : std::nullopt;

    enter("generating", 0.6);
    using codegen::Form;
    Form form = stage == Stage::Llvm       ? Form::LlvmText
                : stage == Stage::Assembly ? Form::Assembly
                                           : Form::Object;
    return codegen::generate(plan, codegenOptions(options), form, earlier, printed ? &*printed : nullptr);
  }
};

} // namespace

Product compile(const std::string& path, const BuildOptions& options, Stage stage, const Hooks& hooks) {
  Product product;
  withLargeStack([&] {
    Compilation compilation{options, hooks};
    syntax::Diagnostics& diagnostics = compilation.diagnostics;
    try {
      product.content = compilation.run(path, stage);
    } catch (const ir::CircuitError& error) {
      const ir::Location& at = error.location;
      diagnostics.report(
          {compilation.sources.locate(at.file, {at.line, at.column}), error.what(), error.help});
    }
    product.interface = std::move(compilation.interface);
    product.filesRead = compilation.sources.filesRead();
    product.diagnostics = compilation.printing.text() + diagnostics.render(hooks.colour);
    product.warnsOfVersion = !compilation.lacks.empty();
    if (diagnostics.hasErrors())
      product.error = firstError(diagnostics);
  });
  return product;
}

std::string firstError(const syntax::Diagnostics& diagnostics) {
  auto first = std::ranges::find(diagnostics.all(), syntax::Severity::Error, &syntax::Diagnostic::severity);
  return first->where().empty() ? first->message : first->where() + ": " + first->message;
}

std::string describeTarget(const BuildOptions& options) {
  return codegen::describeTarget(codegenOptions(options));
}

void withLargeStack(const std::function<void()>& work) {
  struct Job {
    const std::function<void()>& work;
    std::exception_ptr thrown;
  } job{work};
  auto body = [](void* argument) -> void* {
    auto& own = *static_cast<Job*>(argument);
    try {
      own.work();
    } catch (...) {
      own.thrown = std::current_exception();
    }
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, limits::stackBytes);
  pthread_t thread{};
  int failure = pthread_create(&thread, &attributes, body, &job);
  pthread_attr_destroy(&attributes);
  if (failure != 0)
    throw std::bad_alloc();
  pthread_join(thread, nullptr);
  if (job.thrown)
    std::rethrow_exception(job.thrown);
}

} // namespace spc::driver
