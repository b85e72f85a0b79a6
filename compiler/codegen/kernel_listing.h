#pragma once

#include "compiler/plan/forms/functions.h"

namespace spc::codegen {

/// A kernel as instructions for an interpreter, which takes the lanes a *block* at a time. A *slot* holds one
/// plane of one value, for each lane of a block.
struct KernelListing {
  enum class Op : uint32_t {
    Lanes,             // out = plane b of operand a, at this block and step
    Steps,             // out = plane b of operand a at this step, in every lane
    Fixed,             // out = plane b of operand a, in every lane
    Constant,          // out = constant a
    Zero,              // out = 0
    Add,               // out = a + b
    Subtract,          // out = a - b
    Multiply,          // out = a * b, in F
    MultiplyExtension, // the same in E, on the slots of the k instructions that follow
    Plane,             // one of those k, which is never run
    Store,             // plane b of a map's result = a
    Total,             // plane b of a reduce's result = the sum over the lanes of a
  };
  /// The members that name slots hold their offsets in bytes.
  struct Instruction {
    Op op = Op::Zero;
    uint32_t out = 0, a = 0, b = 0;
  };

  /// In three sections: those that run once in a call, those that run at each step of each block, and those
  /// that finish a block.
  std::vector<Instruction> instructions;
  uint32_t firstOfStep = 0, firstOfFinish = 0;
  /// Of one slot, and of all.
  uint32_t slotBytes = 0, scratchBytes = 0;
};

/// `degree` is that of E over F. A slot is a whole number of vectors, each of `vectorBytes`.
KernelListing listKernel(const plan::KernelSpec& spec, unsigned degree, unsigned vectorBytes);

} // namespace spc::codegen
