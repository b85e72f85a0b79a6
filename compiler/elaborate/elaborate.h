#pragma once

#include "compiler/ir/circuit.h"
#include "compiler/syntax/ast.h"
#include "compiler/syntax/diagnostics.h"
#include "runtime/abi/proof_version.h"

namespace spc::elaborate {

/// What one call of `print` shows: texts, and between each two of them one of the circuit's outputs.
struct PrintedLine {
  std::vector<std::string> texts;
  std::vector<size_t> outputs;
};

struct Options {
  /// The values of `-D`. A name that is no `param` is an error.
  std::map<std::string, std::string> defines;
  /// `import std.qbf;` reads qbf.spc in this folder.
  std::string standardLibrary;
  abi::ProofVersion version;
  /// Where `print` writes. Its tables become outputs, so the circuit is then not the one to prove. If this is
  /// null, its calls are skipped with their arguments.
  std::vector<PrintedLine>* prints = nullptr;
  /// Otherwise not even the names in a `test` are looked at. Those of imported modules never are.
  bool resolvesTests = false;
  /// Adds the assumptions of an audit, so the circuit is then not the one to prove.
  bool isForAudit = false;
};

/// Runs a program's compile-time part and gives its circuit, or nothing after reporting errors.
/// It may report warnings either way. Imported and loaded files are read through `sources`.
/// It needs a stack of `limits::stackBytes`.
std::optional<ir::Circuit> elaborate(ast::Module program, const Options& options, syntax::Sources& sources,
                                     syntax::Diagnostics& diagnostics);

/// Of a program that is elaborated with its calls of `print` and without: the asserts that their arguments
/// add. They are no part of the statement, but where one is false, a printed value means nothing.
std::vector<ir::Assertion> assertsOfPrints(const ir::Circuit& printing, const ir::Circuit& silent);

/// An `input`, `witness` or `committed` table, as far as its declaration shows.
struct DeclaredInput {
  std::string name;
  ir::Kind kind = ir::Kind::Input;
  /// For each dimension, the `param` that it is, or "" if it is anything else.
  std::vector<std::string> dimensionParams;
  /// For each dimension, the number that it is, or 0 if it is anything else.
  std::vector<uint64_t> dimensionSizes;
  /// Whether it has no type, and follows `field binary(1);`.
  bool holdsBits = false;
};

/// Those at a program's top level. Nothing is evaluated, so a caller can find the sizes in data
/// files first and add them to `Options::defines`.
std::vector<DeclaredInput> declaredInputs(const ast::Module& program);

} // namespace spc::elaborate
