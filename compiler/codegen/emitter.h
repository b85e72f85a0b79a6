#pragma once

#include "compiler/codegen/target.h"

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>

namespace spc::codegen {

using llvm::Value;
using Values = std::vector<Value*>;

/// An IR builder with structured control flow, which keeps values in SSA form as it goes.
class Emitter : public llvm::IRBuilder<> {
public:
  Emitter(llvm::Module& module, const Target& target)
      : llvm::IRBuilder<>(module.getContext()), module(module), target(target) {}

  /// An internal function. `body` gets its arguments and returns its result, or null.
  llvm::Function* define(const std::string& name, llvm::Type* result, llvm::ArrayRef<llvm::Type*> parameters,
                         llvm::function_ref<Value*(const Values&)> body);
  /// The same, unless the module already has a function of that name.
  llvm::Function* defineOnce(const std::string& name, llvm::Type* result,
                             llvm::ArrayRef<llvm::Type*> parameters,
                             llvm::function_ref<Value*(const Values&)> body);

  llvm::GlobalVariable* defineData(const std::string& name, llvm::Constant* contents);
  llvm::GlobalVariable* defineData(const std::string& name, const Bytes& contents);
  llvm::GlobalVariable* defineData(const std::string& name, std::span<const std::byte> contents);

  Value* callPointer(llvm::Type* result, Value* function, const Values& arguments);

  /// Runs `body(index, carried)` for index = begin, begin + step, ... below `end`, and at least once.
  Values loop(Value* begin, Value* end, uint64_t step, const Values& initial,
              llvm::function_ref<Values(Value*, const Values&)> body);
  void repeat(Value* begin, Value* end, uint64_t step, llvm::function_ref<void(Value*)> body);
  Values branch(Value* condition, llvm::function_ref<Values()> ifTrue, llvm::function_ref<Values()> ifFalse);
  void when(Value* condition, llvm::function_ref<void()> ifTrue,
            llvm::function_ref<void()> ifFalse = nullptr);
  llvm::BasicBlock* newBlock(const char* name);

  /// Stack memory that lasts as long as the function.
  Value* scratch(llvm::Type* type, unsigned count);
  Value* at(Value* pointer, Value* bytes) { return CreateGEP(getInt8Ty(), pointer, bytes); }
  Value* at(Value* pointer, uint64_t bytes) { return bytes == 0 ? pointer : at(pointer, getInt64(bytes)); }
  Value* at(Value* pointer, Value* index, uint64_t stride) {
    return at(pointer, CreateMul(index, getInt64(stride)));
  }
  Value* load(llvm::Type* type, Value* pointer) { return CreateAlignedLoad(type, pointer, llvm::Align(1)); }
  void store(Value* value, Value* pointer) { CreateAlignedStore(value, pointer, llvm::Align(1)); }

  /// Into the second cache.
  void prefetch(Value* pointer);

  /// In every lane of `type`, in two's complement.
  static llvm::Constant* number(llvm::Type* type, const mpz_class& value);

  llvm::Module& module;
  const Target& target;
};

} // namespace spc::codegen
