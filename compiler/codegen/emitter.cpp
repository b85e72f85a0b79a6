#include "compiler/codegen/emitter.h"

namespace spc::codegen {

llvm::Function* Emitter::define(const std::string& name, llvm::Type* result,
                                llvm::ArrayRef<llvm::Type*> parameters,
                                llvm::function_ref<Value*(const Values&)> body) {
  InsertPointGuard resume(*this);
  auto* function = llvm::Function::Create(llvm::FunctionType::get(result, parameters, false),
                                          llvm::Function::InternalLinkage, name, module);
  // Exceptions from the channel unwind through check functions.
  function->setUWTableKind(llvm::UWTableKind::Default);
  function->addFnAttr("min-legal-vector-width", std::to_string(8 * target.vectorBytes()));
  SetInsertPoint(llvm::BasicBlock::Create(getContext(), "entry", function));
  Values arguments;
  for (llvm::Argument& argument : function->args())
    arguments.push_back(&argument);
  if (Value* value = body(arguments))
    CreateRet(value);
  else
    CreateRetVoid();
  return function;
}

llvm::Function* Emitter::defineOnce(const std::string& name, llvm::Type* result,
                                    llvm::ArrayRef<llvm::Type*> parameters,
                                    llvm::function_ref<Value*(const Values&)> body) {
  llvm::Function* existing = module.getFunction(name);
  return existing != nullptr ? existing : define(name, result, parameters, body);
}

llvm::GlobalVariable* Emitter::defineData(const std::string& name, llvm::Constant* contents) {
  return new llvm::GlobalVariable(module, contents->getType(), true, llvm::GlobalValue::PrivateLinkage,
                                  contents, name);
}

llvm::GlobalVariable* Emitter::defineData(const std::string& name, const Bytes& contents) {
  return defineData(name, llvm::ConstantDataArray::get(getContext(), contents));
}

llvm::GlobalVariable* Emitter::defineData(const std::string& name, std::span<const std::byte> contents) {
  const auto* first = reinterpret_cast<const uint8_t*>(contents.data());
  return defineData(name, Bytes(first, first + contents.size()));
}

Value* Emitter::callPointer(llvm::Type* result, Value* function, const Values& arguments) {
  std::vector<llvm::Type*> types;
  for (Value* argument : arguments)
    types.push_back(argument->getType());
  return CreateCall(llvm::FunctionType::get(result, types, false), function, arguments);
}

llvm::BasicBlock* Emitter::newBlock(const char* name) {
  return llvm::BasicBlock::Create(getContext(), name, GetInsertBlock()->getParent());
}

Values Emitter::loop(Value* begin, Value* end, uint64_t step, const Values& initial,
                     llvm::function_ref<Values(Value*, const Values&)> body) {
  llvm::BasicBlock *before = GetInsertBlock(), *head = newBlock("loop");
  CreateBr(head);
  SetInsertPoint(head);
  auto carry = [&](Value* first) {
    llvm::PHINode* phi = CreatePHI(first->getType(), 2);
    phi->addIncoming(first, before);
    return phi;
  };
  llvm::PHINode* index = carry(begin);
  Values carried;
  for (Value* value : initial)
    carried.push_back(carry(value));

  Values next = body(index, carried);
  Value* nextIndex = CreateAdd(index, getInt64(step));
  index->addIncoming(nextIndex, GetInsertBlock());
  for (size_t i = 0; i < carried.size(); ++i)
    llvm::cast<llvm::PHINode>(carried[i])->addIncoming(next[i], GetInsertBlock());
  llvm::BasicBlock* after = newBlock("done");
  CreateCondBr(CreateICmpULT(nextIndex, end), head, after);
  SetInsertPoint(after);
  return next;
}

void Emitter::repeat(Value* begin, Value* end, uint64_t step, llvm::function_ref<void(Value*)> body) {
  loop(begin, end, step, {}, [&](Value* index, const Values&) {
    body(index);
    return Values{};
  });
}

Values Emitter::branch(Value* condition, llvm::function_ref<Values()> ifTrue,
                       llvm::function_ref<Values()> ifFalse) {
  llvm::BasicBlock *yes = newBlock("then"), *no = newBlock("else"), *after = newBlock("joined");
  CreateCondBr(condition, yes, no);
  auto emitArm = [&](llvm::BasicBlock*& block, llvm::function_ref<Values()> arm) {
    SetInsertPoint(block);
    Values values = arm();
    block = GetInsertBlock();
    CreateBr(after);
    return values;
  };
  Values fromYes = emitArm(yes, ifTrue), fromNo = emitArm(no, ifFalse), merged;
  SetInsertPoint(after);
  for (size_t i = 0; i < fromYes.size(); ++i) {
    llvm::PHINode* phi = CreatePHI(fromYes[i]->getType(), 2);
    phi->addIncoming(fromYes[i], yes);
    phi->addIncoming(fromNo[i], no);
    merged.push_back(phi);
  }
  return merged;
}

void Emitter::when(Value* condition, llvm::function_ref<void()> ifTrue, llvm::function_ref<void()> ifFalse) {
  auto run = [](llvm::function_ref<void()> arm) {
    if (arm)
      arm();
    return Values{};
  };
  branch(condition, [&] { return run(ifTrue); }, [&] { return run(ifFalse); });
}

Value* Emitter::scratch(llvm::Type* type, unsigned count) {
  llvm::BasicBlock& entry = GetInsertBlock()->getParent()->getEntryBlock();
  return llvm::IRBuilder<>(&entry, entry.begin()).CreateAlloca(llvm::ArrayType::get(type, count));
}

void Emitter::prefetch(Value* pointer) {
  constexpr uint32_t read = 0, secondLevel = 2, data = 1;
  CreateIntrinsic(llvm::Intrinsic::prefetch, {getPtrTy()},
                  {pointer, getInt32(read), getInt32(secondLevel), getInt32(data)});
}

llvm::Constant* Emitter::number(llvm::Type* type, const mpz_class& value) {
  unsigned width = type->getScalarSizeInBits();
  mpz_class wrapped;
  mpz_fdiv_r_2exp(wrapped.get_mpz_t(), value.get_mpz_t(), width);
  return llvm::ConstantInt::get(type, llvm::APInt(width, wrapped.get_str(16), 16));
}

} // namespace spc::codegen
