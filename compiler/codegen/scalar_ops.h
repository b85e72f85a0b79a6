#pragma once

#include "compiler/codegen/arithmetic.h"

namespace spc::codegen {

/// Emits the operations of a scalar function that neither read tables nor branch or loop over their operands,
/// on as many lanes as the field's arithmetic has. Each integer is as wide as its range needs, so none
/// overflows.
class ScalarOps {
public:
  using Node = plan::ScalarSpec::Node;

  ScalarOps(Emitter& ir, Arithmetic& base, const plan::ScalarSpec& spec, Value* frame)
      : base(base), ir(ir), field_(base.field()), spec_(spec), frame_(frame) {}

  /// The node's value. For a reduction, the operands are a total and one more term.
  Value* apply(const Node& node, const Values& operands);
  /// The number that the node holds, as a value of its type.
  Value* ownValue(const Node& node);
  /// As a value of the node's own type.
  Value* fit(Value* result, const Node& node) {
    return node.width == 0 ? result : resize(result, node.width);
  }
  Value* resize(Value* integer, unsigned width) { return ir.CreateSExtOrTrunc(integer, integerType(width)); }
  llvm::Type* integerType(unsigned width) const { return base.type()->getWithNewType(ir.getIntNTy(width)); }
  static Value* like(Value* other, const mpz_class& number) {
    return Emitter::number(other->getType(), number);
  }

  /// What a Read, a Sorted or a Lookup finds in its table, from this position on.
  Value* load(const Node& node, Value* table, Value* position);
  /// The function's result if it is a position: the packed indices, or -1 if one is not below its size.
  Value* position(const Values& indices, const Values& sizes);
  /// Returns from the function with this fault, unless the condition holds.
  void require(Value* condition, abi::HintFault fault);

  Arithmetic& base;
  /// Of the function's variables, to say where a fault lies.
  Value* assignment = nullptr;

private:
  Value* onElements(ir::Op op, Value* a, Value* b);
  Value* onIntegers(const Node& node, Value* a, Value* b);
  Value* division(const Node& node, Value* a, Value* b);
  Value* calculateWide(abi::WideOp op, Value* a, Value* b);
  Value* domainValue(const std::vector<mpz_class>& spellings, Value* position);
  /// Wide enough for the integer, and for the field's size as a positive number.
  Value* widened(Value* integer);
  Value* stored(Value* spelling);
  Value* spelling(Value* word);
  Value* fromInteger(const Node& node, Value* integer);
  Value* fromSpelling(const Node& node, Value* integer);
  /// Applies the node's `bitImages`, if it has any.
  Value* mapBits(const Node& node, Value* word);
  Value* lift(const Node& node, Value* operand);
  Value* toInteger(Value* word, bool aroundZero);
  Value* inverse(Value* a, const mpz_class& fieldSize);

  Emitter& ir;
  const abi::BaseField& field_;
  const plan::ScalarSpec& spec_;
  Value* frame_;
  /// By number of limbs: where `calculateWide` passes its operands.
  std::map<unsigned, Value*> wideOperands_;
};

} // namespace spc::codegen
