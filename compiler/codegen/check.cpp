#include "compiler/codegen/combiner.h"
#include "compiler/codegen/functions.h"
#include "runtime/abi/argument_plan.h"

namespace spc::codegen {

uint32_t channelOp(plan::Combiner::Op op) {
  using Op = plan::Combiner::Op;
  return op == Op::Add        ? abi::CheckOps::Add
         : op == Op::Subtract ? abi::CheckOps::Subtract
                              : abi::CheckOps::Multiply;
}

llvm::Function* emitFunction(const Context& context, const std::string& name, const plan::CheckSpec& spec) {
  using Op = plan::Combiner::Op;
  Emitter& ir = context.ir;
  Extension& field = context.scalar;
  llvm::Type *pointer = ir.getPtrTy(), *handle = ir.getInt32Ty();
  return ir.define(name, handle, {pointer, pointer, pointer}, [&](const Values& parameters) {
    Value *ops = parameters[0], *elements = parameters[1], *constants = parameters[2];
    auto call = [&](size_t member, const Values& arguments) {
      return ir.callPointer(handle, ir.load(pointer, ir.at(ops, member)), arguments);
    };
    auto leaves = [&](const plan::Combiner::Node& node) {
      if (node.op == Op::Constant)
        return field.broadcast(ir.at(constants, node.a * field.wordBytes()), 1);
      return field.broadcast(ir.at(elements, node.a * field.degree() * field.wordBytes()), field.degree());
    };

    CombinerEmitter inTheClear(field, spec.combiner, true);
    Value* lifted = ir.scratch(ir.getInt8Ty(), abi::maxElementBytes);
    Values handles(spec.combiner.nodes.size());
    auto handleOf = [&](uint32_t node) {
      if (handles[node] == nullptr) {
        field.storeElement(inTheClear.value(node, leaves), lifted);
        handles[node] = call(offsetof(abi::CheckOps, lift), {ops, lifted});
      }
      return handles[node];
    };

    std::vector<bool> isHidden =
        spec.combiner.reaches({spec.hiddenOperands.begin(), spec.hiddenOperands.end()});
    for (uint32_t id = 0; id < handles.size(); ++id) {
      const plan::Combiner::Node& node = spec.combiner.nodes[id];
      if (!isHidden[id])
        continue;
      handles[id] = node.isLeaf()
                        ? static_cast<Value*>(ir.getInt32(node.a))
                        : call(offsetof(abi::CheckOps, apply),
                               {ops, ir.getInt32(channelOp(node.op)), handleOf(node.a), handleOf(node.b)});
    }
    return handleOf(spec.combiner.root());
  });
}

} // namespace spc::codegen
