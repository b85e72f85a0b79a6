#pragma once

#include "compiler/plan/plan.h"

namespace spc::codegen {

/// Which functions become tables for an interpreter, in place of code of their own.
enum class Listed { PastTheBudget, All, None };

struct Options {
  /// As LLVM names it, or `native`.
  std::string cpu = "native";
  /// Empty for the host. x86-64 and AArch64 are supported.
  std::string triple;
  /// Leaves out every function that only the prover calls.
  bool verifierOnly = false;
  /// The name of the abi::Image.
  std::string symbol = "spc_image";
  /// Zero for the CPU's own. LLVM splits wider vectors, so tests can run any width on any CPU.
  unsigned vectorBytes = 0;
  /// Tests compare the two forms.
  Listed listed = Listed::PastTheBudget;
};

enum class Form { LlvmText, Assembly, Object };

/// `earlier` are the same program's plans in the interface's `earlierVersions`, and get verifiers alone.
/// `printed` evaluates the tables that it prints. Throws UserError for an unknown CPU or target.
std::string generate(const plan::Plan& plan, const Options& options, Form form,
                     std::span<const plan::Plan> earlier = {}, const plan::Plan* printed = nullptr);

/// The name and features of the CPU that these options select, for keying a cache.
std::string describeTarget(const Options& options);

} // namespace spc::codegen
