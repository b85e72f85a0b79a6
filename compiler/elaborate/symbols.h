#pragma once

#include "compiler/syntax/ast.h"
#include "compiler/syntax/diagnostics.h"

#include <map>

namespace spc::elaborate {

struct Symbol {
  /// Of its slot, among the globals or in its scope.
  uint32_t index = 0;
  /// No place for a predefined name.
  syntax::Span declaration;
  /// For a `var`: how many functions and batched loops enclose it.
  std::optional<unsigned> assignableIn;
  /// Another imported declaration of the same name.
  syntax::Span rival;
};
using Symbols = std::map<std::string, Symbol>;

/// The names that one module can see at some point. Predefined names, imported ones and the
/// module's own are global, each hiding the ones before. Every other scope is one at run time too.
class SymbolTable {
public:
  SymbolTable(const Symbols& predefined, uint32_t& globals)
      : scopes_{predefined, {}, {}}, globals_(globals) {}

  void open() { scopes_.emplace_back(); }
  /// Its names are remembered, to explain a later use of one.
  void close();
  bool atTopLevel() const { return scopes_.size() == moduleScope + 1; }

  /// Declares a name `outward` scopes out, and gives it its slot. If that scope has the name
  /// already, it returns the earlier declaration.
  std::optional<syntax::Span> declare(ast::Name& name, std::optional<unsigned> assignableIn = {},
                                      unsigned outward = 0);
  void import(const Symbols& exported);
  /// The module's own names, but for those that start with `_`.
  Symbols exported() const;

  /// Gives a use of a name its slot. Null if there is no such name.
  const Symbol* bind(ast::Name& name) const;
  syntax::Diagnostic explainUnknown(const ast::Name& name) const;

private:
  static constexpr size_t importScope = 1, moduleScope = 2;

  std::vector<Symbols> scopes_;
  std::map<std::string, syntax::Span> ended_;
  uint32_t& globals_;
};

} // namespace spc::elaborate
