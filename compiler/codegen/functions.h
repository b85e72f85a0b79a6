#pragma once

#include "compiler/codegen/extension.h"

namespace spc::codegen {

/// One module's emitters: for whole vectors, and for one element at a time.
struct Context {
  Emitter& ir;
  Extension& vector;
  Extension& scalar;
};

llvm::Function* emitFunction(const Context& context, const std::string& name, const plan::KernelSpec& spec);
llvm::Function* emitFunction(const Context& context, const std::string& name, const plan::CheckSpec& spec);
llvm::Function* emitFunction(const Context& context, const std::string& name, const plan::ScalarSpec& spec);
llvm::Function* emitFunction(const Context& context, const std::string& name, const plan::GridSpec& spec);

// The same functions, *listed*: each is a table of its operations, which one loop for the whole module
// works through. That runs more slowly, and costs almost nothing to compile. See budget.h.
llvm::Function* emitListed(const Context& context, const std::string& name, const plan::KernelSpec& spec);
llvm::Function* emitListed(const Context& context, const std::string& name, const plan::CheckSpec& spec);
llvm::Function* emitListed(const Context& context, const std::string& name, const plan::ScalarSpec& spec);

/// The abi::CheckOps::Op for Add, Subtract or Multiply.
uint32_t channelOp(plan::Combiner::Op op);

/// An abi::ScalarStep for the last node of `shape`, whose other nodes are that one's operands. It is
/// emitted once for each shape.
llvm::Function* emitScalarStep(const Context& context, const plan::ScalarSpec& shape);

/// The members `gatherLines` and `andLines` of an abi::FieldOps.
std::vector<llvm::Constant*> emitLineOps(const Context& context);
/// The members of an abi::FieldOps from `lanes` to `halfButterflies`.
std::vector<llvm::Constant*> emitButterflies(const Context& context);
/// abi::FieldOps::bits.
llvm::Constant* emitBitOps(const Context& context);
/// The members of an abi::FieldOps, in order.
std::vector<llvm::Constant*> emitFieldOps(const Context& context);

} // namespace spc::codegen
