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
  /// The names x86-64-v3 and x86-64-v4 leave PCLMULQDQ out, though every CPU with AVX2 has it. A program that
  /// `needsCarryless` assumes it there too.
  explicit Target(const Options& options, bool needsCarryless = false);
  ~Target();

  unsigned vectorBytes() const { return vectorBytes_; }
  unsigned vectorRegisters() const { return isX86() && !has("avx512vl") ? 16 : 32; }
  bool isX86() const;
  Carryless carryless() const;
  /// The widest vector on which one instruction makes a carry-less product in every 16 bytes.
  unsigned carrylessBytes() const;
  /// The widest vector whose bytes one instruction looks up in a table, or zero.
  unsigned shuffleBytes() const;
  /// Zen 4 and later shift 128 bits in one instruction, and have units to spare beside a carry-less product.
  bool prefersShiftsToCarryless() const { return isX86() && has("sse4a") && has("avx512vbmi2"); }
  /// With GFNI.
  bool hasBitMatrices() const { return isX86() && has("gfni"); }
  /// With AVX-512 IFMA.
  bool multiplies52Bits() const { return isX86() && has("avx512ifma"); }
  /// The optional instruction sets that generated code may use, separated by commas.
  std::string requiredFeatures() const;
  std::string description() const;

  void configure(llvm::Module& module) const;
  std::string compile(llvm::Module& module, Form form) const;

private:
  bool has(const std::string& feature) const;

  std::unique_ptr<llvm::TargetMachine> machine_;
  unsigned vectorBytes_ = 16;
};

} // namespace spc::codegen
