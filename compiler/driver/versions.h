#pragma once

#include "compiler/driver/build_options.h"
#include "compiler/elaborate/elaborate.h"
#include "compiler/plan/plan.h"

// Rebuilding a verifier must never orphan a stored proof. So a build that names no version proves in the
// latest, and also holds a verifier for each earlier one in which its program compiles and is sound.
namespace spc::driver {

/// The stages between elaboration and code generation, in one version. Both throw ir::CircuitError or
/// UserError.
ir::Circuit lowerFor(const BuildOptions& options, const abi::ProofVersion& version, ir::Circuit circuit);
plan::Plan planFor(const BuildOptions& options, const abi::ProofVersion& version, const ir::Circuit& circuit);

/// What is wrong with a plan that `version` made, which later versions mend. Each is a sentence without its
/// stop.
std::vector<std::string> lacksOf(const plan::Plan& plan, const BuildOptions& options,
                                 const abi::ProofVersion& version);

/// A program that has compiled in the latest version.
struct CompiledProgram {
  const ast::Module& module;
  const elaborate::Options& settings;
  syntax::Sources& sources;
  /// After the passes, if neither they nor the elaborator asked about the version. Otherwise null.
  const ir::Circuit* sharedCircuit;
};

/// Latest first. Lists them in `latest`, along with those that are left out and why.
std::vector<plan::Plan> planEarlierVersions(const CompiledProgram& program, const BuildOptions& options,
                                            abi::Interface& latest);

} // namespace spc::driver
