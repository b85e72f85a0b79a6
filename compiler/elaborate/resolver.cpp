#include "compiler/elaborate/resolver.h"

#include "compiler/elaborate/context.h"
#include "compiler/elaborate/paths.h"
#include "compiler/elaborate/symbols.h"
#include "compiler/syntax/parse.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace spc::elaborate {
namespace {

using StatementKind = ast::Statement::Kind;

/// What the modules of a program share while they are resolved.
struct Linker {
  const Options& options;
  syntax::Sources& sources;
  syntax::Diagnostics* diagnostics;
  Program program;
  Symbols predefined;
  /// By canonical path: a module's position, or nothing if it is broken.
  std::map<std::filesystem::path, std::optional<uint32_t>> positions;
  /// By position, once the module has been resolved.
  std::map<uint32_t, Symbols> exports;
  std::vector<std::string> params;
  /// The imports in progress, innermost first.
  std::vector<syntax::Note> importChain;

  void report(syntax::Diagnostic diagnostic) {
    constexpr size_t mostShown = 8;
    std::copy_n(importChain.begin(), std::min(importChain.size(), mostShown),
                std::back_inserter(diagnostic.notes));
    diagnostics->report(std::move(diagnostic));
  }
};

std::filesystem::path identityOf(const std::string& path) {
  std::error_code error;
  std::filesystem::path canonical = std::filesystem::canonical(path, error);
  return error ? std::filesystem::path(path) : canonical;
}

class ModuleResolver {
public:
  explicit ModuleResolver(Linker& linker)
      : linker_(linker), symbols_(linker.predefined, linker.program.globals) {}

  uint32_t add(ast::Module parsed) {
    uint32_t position = linker_.program.modules.size();
    module_ = &linker_.program.modules.emplace_back(std::move(parsed));
    linker_.positions[identityOf(module_->source->path())] = position;
    for (ast::Statement& statement : module_->statements)
      resolve(statement);
    linker_.exports[position] = symbols_.exported();
    return position;
  }

private:
  void resolve(ast::Statement& statement) {
    if (std::string where = misplacement(statement); !where.empty()) {
      linker_.report({statement.span, fmt::format("'{}' {}", ast::keyword(statement.kind), where)});
      // Its name is still declared, but running it fails without a second error.
      if (!statement.name.text.empty() && statement.kind != StatementKind::Output)
        symbols_.declare(statement.name);
      statement = {.kind = StatementKind::Call,
                   .span = statement.span,
                   .value = ast::Expr{.kind = ast::Expr::Kind::Name}};
      return;
    }
    switch (statement.kind) {
    case StatementKind::Import:
      return import(statement);
    case StatementKind::Fn:
    case StatementKind::Circuit:
      return resolveFunction(statement);
    case StatementKind::If:
      for (ast::Statement& branch : statement.body) {
        resolve(branch.value);
        resolveBlock(branch.body);
      }
      return;
    case StatementKind::Test:
      if (linker_.options.resolvesTests && linker_.importChain.empty())
        resolveTest(statement);
      return;
    case StatementKind::Refute: {
      // What follows it runs as if it were not there, so it may assign only its own variables.
      Setting inside(inRefute_, true);
      Setting deeper(functionDepth_, functionDepth_ + 1);
      return resolveBlock(statement.body);
    }
    case StatementKind::Assign:
      resolve(statement.value);
      resolve(statement.other);
      return checkAssignable(*statement.other);
    case StatementKind::Output:
      if (!statement.value)
        return use(statement.name);
      break;
    case StatementKind::Param:
      linker_.params.push_back(statement.name.text);
      break;
    default:
      break;
    }
    resolveDeclaration(statement);
  }

  /// The binders and the parts of a statement, and then the names that it declares.
  void resolveDeclaration(ast::Statement& statement) {
    Setting declaring(declaring_, &std::as_const(statement));
    for (ast::Expr& dimension : statement.dimensions)
      resolve(dimension);
    resolve(statement.type);
    openBinders(statement.binders);
    bool readsItself = statement.kind == StatementKind::Hint && !statement.binders.empty();
    if (readsItself)
      declare(statement.name, {}, 1);
    resolve(statement.value);
    resolve(statement.other);
    if (statement.kind == StatementKind::For) {
      // A batch has no order in which its turns could assign to a variable or return, so it is like a
      // function.
      bool isBatch = !std::ranges::all_of(statement.binders, &ast::Binder::unrolled);
      Setting batched(inBatch_, inBatch_ || isBatch);
      Setting deeper(functionDepth_, functionDepth_ + (isBatch ? 1 : 0));
      resolveBlock(statement.body);
    }
    closeBinders(statement.binders);

    auto assignableIn = statement.kind == StatementKind::Var ? std::optional(functionDepth_) : std::nullopt;
    if (!statement.name.text.empty() && statement.kind != StatementKind::Field && !readsItself)
      declare(statement.name, assignableIn);
    for (ast::Name& name : statement.names)
      declare(name, assignableIn);
  }

  std::string misplacement(const ast::Statement& statement) const {
    bool isSupplied = statement.kind >= StatementKind::Input && statement.kind <= StatementKind::Committed;
    if (isSupplied && function_ == nullptr && statement.value.has_value() != inTest_)
      return inTest_ ? "needs its data after '=' in a test" : "takes its data after '=' only in a test";
    switch (statement.kind) {
    case StatementKind::Refute:
      if (!inTest_ || inRefute_)
        return inRefute_ ? "cannot stand in another" : "belongs in a test";
      return function_ == nullptr && !inBatch_ ? "" : "belongs outside functions, circuits and batched loops";
    case StatementKind::Test:
    case StatementKind::Import:
    case StatementKind::Param:
      return symbols_.atTopLevel() ? "" : "belongs at the top level of a file";
    case StatementKind::Field:
      if (!linker_.importChain.empty())
        return "belongs in the main program";
      if (inTest_)
        return "belongs outside tests";
      [[fallthrough]];
    case StatementKind::Input:
    case StatementKind::Witness:
    case StatementKind::Committed:
    case StatementKind::Output:
      return function_ != nullptr ? "belongs outside functions and circuits"
             : inBatch_           ? "belongs outside a batched 'for'"
                                  : "";
    case StatementKind::Challenge:
    case StatementKind::Hint:
    case StatementKind::Leaf:
    case StatementKind::Vertex:
    case StatementKind::Assert:
      return function_ == nullptr || function_->kind == StatementKind::Circuit
                 ? ""
                 : "cannot stand in a 'fn', which is inlined; declare a 'circuit' instead";
    case StatementKind::Return:
      return function_ == nullptr ? "belongs in a function or a circuit"
             : inBatch_           ? "cannot leave a batched 'for'"
                                  : "";
    default:
      return "";
    }
  }

  void resolveFunction(ast::Statement& function) {
    declare(function.name);
    Setting inside(function_, &std::as_const(function));
    Setting deeper(functionDepth_, functionDepth_ + 1);
    Setting unbatched(inBatch_, false);
    symbols_.open();
    for (ast::Name& parameter : function.names)
      declare(parameter);
    resolveBlock(function.body);
    symbols_.close();
  }

  void resolveTest(ast::Statement& test) {
    syntax::Diagnostics errors;
    Setting inside(inTest_, true);
    Setting apart(linker_.diagnostics, &errors);
    resolveBlock(test.body);
    if (errors.hasErrors())
      linker_.program.testErrors[&test] = errors;
  }

  void resolveBlock(std::vector<ast::Statement>& block) {
    symbols_.open();
    for (ast::Statement& statement : block)
      resolve(statement);
    symbols_.close();
  }

  /// A list of binders is one scope, and each sees the ones before it.
  void openBinders(std::vector<ast::Binder>& binders) {
    if (!binders.empty())
      symbols_.open();
    for (ast::Binder& binder : binders) {
      resolve(binder.range);
      declare(binder.name);
    }
  }

  void closeBinders(const std::vector<ast::Binder>& binders) {
    if (!binders.empty())
      symbols_.close();
  }

  void resolve(std::optional<ast::Expr>& expr) {
    if (expr)
      resolve(*expr);
  }

  void resolve(ast::Expr& expr) {
    if (expr.kind == ast::Expr::Kind::Name)
      use(expr.name);
    openBinders(expr.binders);
    for (ast::Expr& operand : expr.operands)
      resolve(operand);
    closeBinders(expr.binders);
  }

  void declare(ast::Name& name, std::optional<unsigned> assignableIn = {}, unsigned outward = 0) {
    if (std::optional<Span> earlier = symbols_.declare(name, assignableIn, outward))
      linker_.report({name.span,
                      text::quote(name.text) + " is declared twice",
                      {},
                      {{*earlier, "it is first declared here"}}});
  }

  void use(ast::Name& name) {
    const Symbol* symbol = symbols_.bind(name);
    if (symbol != nullptr && symbol->rival.source != nullptr) {
      linker_.report(
          {name.span,
           "two imported modules declare " + text::quote(name.text),
           {},
           {{symbol->declaration, "one declares it here"}, {symbol->rival, "the other declares it here"}}});
      name.slot = {};
    }
    if (symbol == nullptr && !lostImport_ && !linker_.diagnostics->isFull())
      linker_.report(explainUnknown(name));
  }

  syntax::Diagnostic explainUnknown(const ast::Name& name) const {
    if (declaring_ != nullptr && declaring_->name.text == name.text)
      return {name.span, text::quote(name.text) + " is used in its own declaration",
              declaring_->kind == StatementKind::Vertex
                  ? "a circuit has no cycles; for a recurrence, use 'scan'"
                  : ""};
    for (const ast::Statement& later : module_->statements)
      if (later.name.text == name.text && later.name.span.begin > name.span.begin &&
          (later.kind != StatementKind::Output || later.value))
        return {name.span,
                text::quote(name.text) + " is used before its declaration",
                {},
                {{later.name.span, "it is declared here"}}};
    return symbols_.explainUnknown(name);
  }

  void checkAssignable(ast::Expr& target) {
    if (target.kind != ast::Expr::Kind::Name)
      return checkAssignable(target.operands[0]);
    if (target.name.slot.hops == ast::Slot::unresolved)
      return;
    const Symbol& symbol = *symbols_.bind(target.name);
    if (symbol.assignableIn == functionDepth_)
      return;
    syntax::Diagnostic diagnostic{
        target.span, "cannot assign to " + text::quote(target.name.text),
        symbol.assignableIn && inBatch_
            ? "the turns of 'for k: n' run as one batch; to carry a value from one to the next, use 'scan'"
        : symbol.assignableIn && inRefute_ ? "a 'refute' assigns only its own variables"
        : symbol.assignableIn ? "a function or a circuit assigns only its own variables; return the new value"
                              : "only a 'var' of this file can be assigned"};
    if (symbol.declaration.source != nullptr)
      diagnostic.notes.push_back({symbol.declaration, "it is declared here"});
    linker_.report(std::move(diagnostic));
    target.name.slot = {};
  }

  void import(ast::Statement& statement) {
    Span what = statement.value ? statement.value->span : statement.name.span;
    std::optional<uint32_t> position;
    try {
      position = moduleAt(findModule(statement, linker_.options.standardLibrary), statement.span);
    } catch (const UserError& error) {
      linker_.report({what, error.what(), error.detail});
    }
    lostImport_ = lostImport_ || !position;
    if (!position)
      return;
    statement.name.slot = {ast::Slot::global, *position};
    symbols_.import(linker_.exports.at(*position));
  }

  std::optional<uint32_t> moduleAt(const std::string& path, Span site) {
    auto [known, isNew] = linker_.positions.try_emplace(identityOf(path));
    if (!isNew && known->second && !linker_.exports.contains(*known->second))
      throw UserError("this import makes a cycle");
    if (!isNew)
      return known->second;
    if (linker_.importChain.size() == limits::nesting)
      throw UserError(fmt::format("imports are nested deeper than the limit of {}", limits::nesting));

    std::vector<syntax::Note> chain = linker_.importChain;
    chain.insert(chain.begin(), {site, "in the module imported here"});
    Setting importing(linker_.importChain, std::move(chain));
    syntax::Diagnostics found;
    std::optional<ast::Module> parsed;
    try {
      parsed = syntax::parse(linker_.sources.read(path), found);
    } catch (const UserError& error) {
      found.report({.message = error.what(), .place = error.place, .detail = error.detail});
    }
    for (const syntax::Diagnostic& diagnostic : found.all())
      linker_.report(diagnostic);
    return parsed ? std::optional(ModuleResolver(linker_).add(std::move(*parsed))) : std::nullopt;
  }

  Linker& linker_;
  SymbolTable symbols_;
  ast::Module* module_ = nullptr;
  const ast::Statement *function_ = nullptr, *declaring_ = nullptr;
  /// How many functions and batched loops enclose this, and whether the innermost is a loop.
  unsigned functionDepth_ = 0;
  bool inBatch_ = false;
  bool inTest_ = false, inRefute_ = false;
  /// Then any unknown name may be that module's.
  bool lostImport_ = false;
};

} // namespace

Program resolve(ast::Module main, const std::vector<std::string>& predefined, const Options& options,
                syntax::Sources& sources, syntax::Diagnostics& diagnostics) {
  Linker linker{options, sources, &diagnostics};
  for (const std::string& name : predefined)
    linker.predefined[name] = {linker.program.globals++};
  ModuleResolver(linker).add(std::move(main));
  for (const auto& [name, value] : options.defines) {
    if (std::ranges::find(linker.params, name) != linker.params.end())
      continue;
    std::string help = syntax::suggest(name, linker.params);
    if (help.empty() && !linker.params.empty())
      help = fmt::format("it has {}", fmt::join(linker.params, ", "));
    diagnostics.report(
        {.message = fmt::format("-D sets {}, but the program has no such 'param'", text::quote(name)),
         .help = help,
         .place = linker.program.modules[0].source->path()});
  }
  return std::move(linker.program);
}

} // namespace spc::elaborate
