#include "compiler/codegen/functions.h"

namespace spc::codegen {
namespace {

std::vector<std::pair<const char*, plan::KernelSpec>> batchKernels() {
  using Spec = plan::KernelSpec;
  using Op = plan::Combiner::Op;
  const plan::Combiner::Node first{Op::Operand, 0}, second{Op::Operand, 1}, third{Op::Operand, 2};
  const plan::Combiner sum{{first, second, {Op::Add, 0, 1}}},
      difference{{first, second, {Op::Subtract, 0, 1}}}, product{{first, second, {Op::Multiply, 0, 1}}},
      extrapolation{{first, second, {Op::Subtract, 0, 1}, {Op::Add, 0, 2}}},
      folded{{first, second, third, {Op::Subtract, 1, 0}, {Op::Multiply, 3, 2}, {Op::Add, 0, 4}}};
  const Spec::Argument base{false}, extension{true}, baseStep{false, Spec::Access::Steps},
      extensionStep{true, Spec::Access::Steps}, point{true, Spec::Access::Fixed};
  return {
      {"add", {sum, {base, base}}},
      {"subtract", {difference, {base, base}}},
      {"extrapolate", {extrapolation, {base, base}}},
      {"mul.base", {product, {base, base}}},
      {"mul.mixed", {product, {extension, base}}},
      {"mul.extension", {product, {extension, extension}}},
      {"scale.base", {product, {baseStep, base}, false, Spec::Depth::Sometimes}},
      {"scale.mixed", {product, {extensionStep, base}, false, Spec::Depth::Sometimes}},
      {"scale.extension", {product, {extensionStep, extension}, false, Spec::Depth::Sometimes}},
      {"fold.base", {folded, {base, base, point}}},
      {"fold.extension", {folded, {extension, extension, point}}},
      {"dot.mixed", {product, {extension, base}, true}},
      {"dot.extension", {product, {extension, extension}, true}},
  };
}

llvm::Function* emitElementOp(const Context& context, const std::string& name,
                              llvm::function_ref<Number(const Number&, const Number&)> op) {
  Emitter& ir = context.ir;
  Extension& field = context.scalar;
  return ir.define("element." + name, ir.getVoidTy(), std::vector<llvm::Type*>(4, ir.getPtrTy()),
                   [&](const Values& parameters) {
                     Number a = field.broadcast(parameters[1], field.degree()),
                            b = field.broadcast(parameters[2], field.degree());
                     field.storeElement(op(a, b), parameters[0]);
                     return nullptr;
                   });
}

llvm::Function* emitScatterAdd(const Context& context) {
  Emitter& ir = context.ir;
  Arithmetic& base = context.scalar.base();
  llvm::Type *pointer = ir.getPtrTy(), *count = ir.getInt64Ty();
  unsigned wordBytes = context.scalar.wordBytes();
  return ir.define("scatter_add", ir.getVoidTy(), {pointer, pointer, pointer, count, pointer},
                   [&](const Values& parameters) {
                     ir.repeat(ir.getInt64(0), parameters[3], 1, [&](Value* i) {
                       Value* position = ir.load(count, ir.at(parameters[1], i, sizeof(int64_t)));
                       ir.when(ir.CreateIsNotNeg(position), [&] {
                         Value* target = ir.at(parameters[0], position, wordBytes);
                         Value* term = base.load(ir.at(parameters[2], i, wordBytes));
                         base.store(base.add(base.load(target), term), target);
                       });
                     });
                     return nullptr;
                   });
}

} // namespace

std::vector<llvm::Constant*> emitFieldOps(const Context& context) {
  Extension& field = context.scalar;
  std::vector<llvm::Constant*> members = {
      llvm::ConstantPointerNull::get(context.ir.getPtrTy()),
      emitElementOp(context, "add", [&](const Number& a, const Number& b) { return field.add(a, b); }),
      emitElementOp(context, "subtract",
                    [&](const Number& a, const Number& b) { return field.subtract(a, b); }),
      emitElementOp(context, "multiply",
                    [&](const Number& a, const Number& b) { return field.multiplyByCall(a, b); }),
      emitScatterAdd(context)};
  std::ranges::copy(emitLineOps(context), std::back_inserter(members));
  std::ranges::copy(emitButterflies(context), std::back_inserter(members));
  for (const auto& [name, spec] : batchKernels())
    members.push_back(emitFunction(context, std::string("batch.") + name, spec));
  members.push_back(emitBitOps(context));
  SPC_ASSERT(members.size() * sizeof(void*) == sizeof(abi::FieldOps));
  return members;
}

} // namespace spc::codegen
