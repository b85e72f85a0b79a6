#pragma once

#include "compiler/ir/circuit.h"
#include "compiler/syntax/ast.h"
#include "compiler/syntax/diagnostics.h"
#include "runtime/abi/proof_version.h"

namespace spc::elaborate {

struct Options {
  /// The values of `-D`. A name that is no `param` is an error.
  std::map<std::string, std::string> defines;
  /// `import std.qbf;` reads qbf.spc in this folder.
  std::string standardLibrary;
  abi::ProofVersion version;
};

/// Runs a program's compile-time part and gives its circuit, or nothing after reporting errors.
/// It may report warnings either way. Imported and loaded files are read through `sources`.
/// It needs a stack of `limits::stackBytes`.
std::optional<ir::Circuit> elaborate(ast::Module program, const Options& options, syntax::Sources& sources,
                                     syntax::Diagnostics& diagnostics);

/// An `input`, `witness` or `committed` table, as far as its declaration shows.
struct DeclaredInput {
  std::string name;
  ir::Kind kind = ir::Kind::Input;
  /// For each dimension, the `param` that it is, or "" if it is anything else.
  std::vector<std::string> dimensionParams;
};

/// Those at a program's top level. Nothing is evaluated, so a caller can find the sizes in data
/// files first and add them to `Options::defines`.
std::vector<DeclaredInput> declaredInputs(const ast::Module& program);

} // namespace spc::elaborate
