#pragma once

#include "compiler/codegen/codegen.h"

#include <memory>

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace spc::codegen {

enum class Carryless { None, Pclmul, Pmull };

/// The CPU that code is made for.
class Target {
public:
  explicit Target(const Options& options);
  ~Target();

  unsigned vectorBytes() const { return vectorBytes_; }
  Carryless carryless() const;
  /// With AVX-512 IFMA.
  bool multiplies52Bits() const { return isX86() && has("avx512ifma"); }
  /// The optional instruction sets that generated code may use, separated by commas.
  std::string requiredFeatures() const;
  std::string description() const;

  void configure(llvm::Module& module) const;
  std::string compile(llvm::Module& module, Form form) const;

private:
  bool isX86() const;
  bool has(const std::string& feature) const;

  std::unique_ptr<llvm::TargetMachine> machine_;
  unsigned vectorBytes_ = 16;
};

} // namespace spc::codegen
