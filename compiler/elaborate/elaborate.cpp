#include "compiler/elaborate/elaborate.h"

#include "compiler/elaborate/builtins.h"
#include "compiler/elaborate/interpreter.h"
#include "compiler/elaborate/typed_builtins.h"
#include "compiler/elaborate/warnings.h"
#include "compiler/ir/reorder.h"

namespace spc::elaborate {

Predefined predefined() {
  std::vector<std::string> names{"bit"};
  std::vector<Value> values{{std::make_shared<const Dimension>(Dimension{{2}})}};
  for (const Builtin& builtin : builtins()) {
    names.emplace_back(builtin.name);
    values.push_back({&builtin});
  }
  for (auto& [name, type] : namedTypes()) {
    names.push_back(name);
    values.push_back(std::move(type));
  }
  return {std::move(names), std::move(values)};
}

std::optional<ir::Circuit> elaborate(ast::Module program, const Options& options, syntax::Sources& sources,
                                     syntax::Diagnostics& diagnostics) {
  auto [names, values] = predefined();
  Program resolved = resolve(std::move(program), names, options, sources, diagnostics);
  Context context(options, sources, diagnostics);
  try {
    Interpreter interpreter(context, resolved, std::move(values), options);
    interpreter.runModule(0);
    interpreter.runFinalCalls();
  } catch (const FatalFailure&) {
    return std::nullopt;
  }
  if (diagnostics.hasErrors())
    return std::nullopt;
  warnOfLooseTables(context);
  context.nameIterations();
  return context.isOutOfOrder ? ir::inOrder(context.circuit) : std::move(context.circuit);
}

std::vector<DeclaredInput> declaredInputs(const ast::Module& program) {
  using Kind = ast::Statement::Kind;
  static const std::map<Kind, ir::Kind> kinds = {{Kind::Input, ir::Kind::Input},
                                                 {Kind::Witness, ir::Kind::Witness},
                                                 {Kind::Committed, ir::Kind::Committed}};
  std::set<std::string> params;
  std::vector<DeclaredInput> inputs;
  auto numberOf = [](const ast::Expr& written) -> uint64_t {
    return written.kind == ast::Expr::Kind::Number && written.number.fits_ulong_p() ? written.number.get_ui()
                                                                                    : 0;
  };
  bool isOverBits = false;
  for (const ast::Statement& statement : program.statements) {
    if (statement.kind == Kind::Field)
      isOverBits = statement.name.text == "binary" && statement.value && numberOf(*statement.value) == 1;
    if (statement.kind == Kind::Param)
      params.insert(statement.name.text);
    if (!kinds.contains(statement.kind))
      continue;
    inputs.push_back({.name = statement.name.text,
                      .kind = kinds.at(statement.kind),
                      .holdsBits = isOverBits && !statement.type});
    for (const ast::Expr& dimension : statement.dimensions) {
      bool isParam = dimension.kind == ast::Expr::Kind::Name && params.contains(dimension.name.text);
      inputs.back().dimensionParams.push_back(isParam ? dimension.name.text : "");
      inputs.back().dimensionSizes.push_back(numberOf(dimension));
    }
  }
  return inputs;
}

} // namespace spc::elaborate
