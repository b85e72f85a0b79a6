#include "compiler/codegen/functions.h"
#include "runtime/abi/argument_plan.h"

// A listed check leaves every operation to the channel, which computes with values in the clear too and
// sends nothing for them. Hidden products come in the order of the nodes, as they do in a compiled check.
namespace spc::codegen {
namespace {

/// An abi::CheckOps::Op on the handles `a` and `b`, or else the lifting of constant `a`.
struct CheckInstruction {
  static constexpr uint32_t lifts = ~uint32_t{0};
  uint32_t op = lifts, a = 0, b = 0;
};

/// Takes a check's `ops` and `constants`, and the bounds in bytes of one instruction or more.
llvm::Function* checkInterpreter(const Context& context) {
  Emitter& ir = context.ir;
  Extension& field = context.scalar;
  llvm::Type *pointer = ir.getPtrTy(), *handle = ir.getInt32Ty();
  return ir.defineOnce(
      "interpret.check." + std::to_string(field.degree()), ir.getVoidTy(),
      {pointer, pointer, pointer, ir.getInt64Ty()}, [&](const Values& parameters) {
        Value *ops = parameters[0], *constants = parameters[1], *listing = parameters[2];
        Value* lifted = ir.scratch(ir.getInt8Ty(), abi::maxElementBytes);
        ir.repeat(ir.getInt64(0), parameters[3], sizeof(CheckInstruction), [&](Value* offset) {
          auto member = [&](size_t place) { return ir.load(handle, ir.at(ir.at(listing, offset), place)); };
          Value *op = member(offsetof(CheckInstruction, op)), *a = member(offsetof(CheckInstruction, a));
          auto lift = [&] {
            Value* word = ir.at(constants, ir.CreateZExt(a, ir.getInt64Ty()), field.wordBytes());
            field.storeElement(field.broadcast(word, 1), lifted);
            ir.callPointer(handle, ir.load(pointer, ir.at(ops, offsetof(abi::CheckOps, lift))),
                           {ops, lifted});
          };
          auto apply = [&] {
            ir.callPointer(handle, ir.load(pointer, ir.at(ops, offsetof(abi::CheckOps, apply))),
                           {ops, op, a, member(offsetof(CheckInstruction, b))});
          };
          ir.when(ir.CreateICmpEQ(op, ir.getInt32(CheckInstruction::lifts)), lift, apply);
        });
        return nullptr;
      });
}

} // namespace

llvm::Function* emitListed(const Context& context, const std::string& name, const plan::CheckSpec& spec) {
  using Op = plan::Combiner::Op;
  std::vector<CheckInstruction> listing;
  std::vector<uint32_t> handles;
  for (const plan::Combiner::Node& node : spec.combiner.nodes) {
    handles.push_back(node.op == Op::Operand ? node.a : spec.hiddenOperands.size() + listing.size());
    if (node.op == Op::Constant)
      listing.push_back({.a = node.a});
    else if (node.op != Op::Operand)
      listing.push_back({.op = channelOp(node.op), .a = handles[node.a], .b = handles[node.b]});
  }

  Emitter& ir = context.ir;
  llvm::Type* pointer = ir.getPtrTy();
  return ir.define(name, ir.getInt32Ty(), {pointer, pointer, pointer}, [&](const Values& parameters) {
    std::span<const std::byte> bytes = std::as_bytes(std::span(listing));
    if (!listing.empty())
      ir.CreateCall(
          checkInterpreter(context),
          {parameters[0], parameters[2], ir.defineData(name + ".listing", bytes), ir.getInt64(bytes.size())});
    return ir.getInt32(handles.back());
  });
}

} // namespace spc::codegen
