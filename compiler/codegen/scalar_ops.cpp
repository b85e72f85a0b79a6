#include "compiler/codegen/scalar_ops.h"

namespace spc::codegen {
namespace {

using abi::HintFault;
using ir::Op;

/// LLVM writes out a product limb by limb, and a division of more than two limbs as a loop over its bits.
/// Past these widths a call to GMP runs no slower, and takes no time to compile.
constexpr unsigned widestInlineProduct = 512, widestInlineDivision = 128;

} // namespace

Value* ScalarOps::apply(const Node& node, const Values& operands) {
  Value* a = operands[0];
  switch (node.op) {
  case Op::DomainValue:
    return domainValue(node.choices, a);
  case Op::FromInteger:
    return fromInteger(node, a);
  case Op::FromSpelling:
    return fromSpelling(node, a);
  case Op::ToInteger:
  case Op::ToSigned:
    return fit(toInteger(mapBits(node, a), node.op == Op::ToSigned && !field_.isBinary), node);
  case Op::Lift:
    return lift(node, a);
  case Op::Inverse:
    return inverse(a, node.high + 1);
  case Op::Check:
    require(ir.CreateIsNotNull(a), static_cast<HintFault>(node.value.get_ui()));
    return ir.getInt64(0);
  case Op::Typed:
  case Op::After:
    return fit(operands.back(), node);
  default:
    return node.width == 0 ? onElements(node.op, a, operands[1])
                           : fit(onIntegers(node, a, operands[1]), node);
  }
}

Value* ScalarOps::ownValue(const Node& node) {
  return node.width == 0 ? base.constant(node.value) : Emitter::number(integerType(node.width), node.value);
}

Value* ScalarOps::load(const Node& node, Value* table, Value* position) {
  if (node.op != Op::Lookup)
    return base.load(ir.at(table, position, field_.wordBytes()));
  if (node.storage.isBits) {
    Value* byte =
        ir.CreateZExt(ir.load(ir.getInt8Ty(), ir.at(table, ir.CreateLShr(position, 3))), ir.getInt64Ty());
    return ir.CreateAnd(ir.CreateLShr(byte, ir.CreateAnd(position, 7)), 1);
  }
  unsigned bytes = node.storage.isNarrow() ? node.storage.bytes : 8 * node.limbs;
  Value* integer = ir.load(integerType(8 * bytes), ir.at(table, position, bytes));
  return ir.CreateIntCast(integer, integerType(node.width),
                          node.storage.isSigned || !node.storage.isNarrow());
}

Value* ScalarOps::position(const Values& indices, const Values& sizes) {
  Value *packed = Emitter::number(integerType(64), 0), *isInside = Emitter::number(integerType(1), 1);
  for (unsigned axis = 0, shift = 0; axis < indices.size(); shift += spec_.position[axis++].bits) {
    Value* index = indices[axis];
    isInside = ir.CreateAnd(ir.CreateICmpULT(index, ir.CreateZExt(sizes[axis], index->getType())), isInside);
    packed = ir.CreateOr(ir.CreateShl(resize(index, 64), shift), packed);
  }
  return ir.CreateSelect(isInside, packed, like(packed, -1));
}

void ScalarOps::require(Value* condition, HintFault fault) {
  llvm::BasicBlock *failed = ir.newBlock("fault"), *passed = ir.newBlock("checked");
  ir.CreateCondBr(condition, passed, failed);
  ir.SetInsertPoint(failed);
  ir.CreateRet(ir.CreateOr(ir.CreateShl(assignment, abi::hintFaultBits), static_cast<uint64_t>(fault)));
  ir.SetInsertPoint(passed);
}

Value* ScalarOps::onElements(Op op, Value* a, Value* b) {
  if (op == Op::Subtract)
    return base.subtract(a, b);
  return op == Op::Add || op == Op::Sum ? base.add(a, b) : base.multiply(a, b);
}

Value* ScalarOps::onIntegers(const Node& node, Value* a, Value* b) {
  unsigned width =
      std::max({node.width, a->getType()->getScalarSizeInBits(), b->getType()->getScalarSizeInBits()});
  a = resize(a, width);
  b = resize(b, width);
  auto truth = [&](Value* holds) { return ir.CreateZExt(holds, integerType(64)); };
  switch (node.op) {
  case Op::Add:
  case Op::Sum:
    return ir.CreateAdd(a, b);
  case Op::Subtract:
    return ir.CreateSub(a, b);
  case Op::Multiply:
  case Op::Product:
    return width > widestInlineProduct ? calculateWide(abi::WideOp::Multiply, a, b) : ir.CreateMul(a, b);
  case Op::Divide:
  case Op::Modulo:
    if (node.toleratesZero)
      return ir.branch(
          ir.CreateIsNotNull(b), [&] { return Values{division(node, a, b)}; },
          [&] { return Values{like(a, node.value)}; })[0];
    if (node.needsCare)
      require(ir.CreateIsNotNull(b), HintFault::ZeroDivisor);
    return division(node, a, b);
  case Op::ShiftLeft:
  case Op::ShiftRight:
    if (node.needsCare)
      require(ir.CreateIsNotNeg(b), HintFault::NegativeShift);
    // A wide shift that is known to stay within a limb takes a few instructions, and any other a trip through
    // memory.
    b = node.high > 0 && node.high < 64
            ? ir.CreateAnd(b, 63)
            : ir.CreateSelect(ir.CreateICmpULT(b, like(b, width)), b, like(b, width - 1));
    return node.op == Op::ShiftLeft ? ir.CreateShl(a, b) : ir.CreateAShr(a, b);
  case Op::And:
    return ir.CreateAnd(a, b);
  case Op::Or:
    return ir.CreateOr(a, b);
  case Op::Xor:
    return ir.CreateXor(a, b);
  case Op::Less:
    return truth(ir.CreateICmpSLT(a, b));
  case Op::LessEqual:
    return truth(ir.CreateICmpSLE(a, b));
  case Op::Equal:
    return truth(ir.CreateICmpEQ(a, b));
  case Op::Min:
    return ir.CreateSelect(ir.CreateICmpSLT(a, b), a, b);
  case Op::Max:
  case Op::Greatest:
    return ir.CreateSelect(ir.CreateICmpSLT(a, b), b, a);
  default:
    SPC_UNREACHABLE();
  }
}

Value* ScalarOps::division(const Node& node, Value* a, Value* b) {
  const llvm::APInt* known =
      llvm::isa<llvm::Constant>(b) ? &llvm::cast<llvm::Constant>(b)->getUniqueInteger() : nullptr;
  if (known != nullptr && !known->isNegative() && known->isPowerOf2())
    return node.op == Op::Divide ? ir.CreateAShr(a, known->logBase2()) : ir.CreateAnd(a, *known - 1);
  if (a->getType()->getScalarSizeInBits() > widestInlineDivision)
    return calculateWide(node.op == Op::Divide ? abi::WideOp::Divide : abi::WideOp::Modulo, a, b);
  if (spec_.nodes[node.operands[0]].isNonNegative && spec_.nodes[node.operands[1]].isNonNegative)
    return node.op == Op::Divide ? ir.CreateUDiv(a, b) : ir.CreateURem(a, b);
  Value *quotient = ir.CreateSDiv(a, b), *remainder = ir.CreateSub(a, ir.CreateMul(quotient, b));
  Value* roundedUp = ir.CreateAnd(ir.CreateIsNotNull(remainder), ir.CreateIsNeg(ir.CreateXor(remainder, b)));
  if (node.op == Op::Divide)
    return ir.CreateSub(quotient, ir.CreateZExt(roundedUp, a->getType()));
  return ir.CreateSelect(roundedUp, ir.CreateAdd(remainder, b), remainder);
}

Value* ScalarOps::calculateWide(abi::WideOp op, Value* a, Value* b) {
  llvm::Type *pointer = ir.getPtrTy(), *number = ir.getInt64Ty();
  unsigned limbs = a->getType()->getIntegerBitWidth() / 64;
  Value*& left = wideOperands_[limbs];
  if (left == nullptr)
    left = ir.scratch(number, 2 * limbs);
  Value* right = ir.at(left, limbs * sizeof(uint64_t));
  ir.store(a, left);
  ir.store(b, right);
  ir.callPointer(ir.getVoidTy(), ir.load(pointer, ir.at(frame_, offsetof(abi::Frame, calculate))),
                 {ir.getInt64(static_cast<uint64_t>(op)), left, right, ir.getInt64(limbs)});
  return ir.load(a->getType(), left);
}

Value* ScalarOps::domainValue(const std::vector<mpz_class>& spellings, Value* position) {
  unsigned wordBytes = field_.wordBytes();
  Bytes words(spellings.size() * wordBytes);
  for (size_t i = 0; i < spellings.size(); ++i)
    abi::writeWord(field_.toStored(spellings[i]), &words[i * wordBytes], wordBytes);
  require(ir.CreateICmpULT(position, like(position, spellings.size())), HintFault::IndexOutOfRange);
  return base.load(ir.at(ir.defineData("domain", words), resize(position, 64), wordBytes));
}

Value* ScalarOps::widened(Value* integer) {
  return resize(integer, std::max(integer->getType()->getIntegerBitWidth(), (field_.bits() + 65) / 64 * 64));
}

Value* ScalarOps::stored(Value* spelling) {
  Value* word = ir.CreateZExtOrTrunc(spelling, base.type());
  return field_.montgomeryBits() == 0 ? word : base.multiply(word, base.constant(field_.toStored(1)));
}

Value* ScalarOps::spelling(Value* word) {
  return field_.montgomeryBits() == 0 ? word : base.multiply(word, like(word, 1));
}

Value* ScalarOps::fromInteger(const Node& node, Value* integer) {
  if (field_.isBinary)
    return stored(ir.CreateAnd(integer, 1));
  // The sum below may wrap around, as long as its type holds the spelling.
  if (node.needsCare || field_.bits() > integer->getType()->getScalarSizeInBits())
    integer = widened(integer);
  Value* prime = like(integer, field_.modulus);
  if (node.needsCare && integer->getType()->getIntegerBitWidth() > widestInlineDivision)
    return stored(calculateWide(abi::WideOp::Modulo, integer, prime));
  if (node.needsCare)
    integer = ir.CreateSRem(integer, prime);
  if (spec_.nodes[node.operands[0]].isNonNegative)
    return stored(integer);
  return stored(ir.CreateSelect(ir.CreateIsNeg(integer), ir.CreateAdd(integer, prime), integer));
}

Value* ScalarOps::fromSpelling(const Node& node, Value* integer) {
  integer = widened(integer);
  if (node.needsCare)
    require(ir.CreateICmpULE(integer, like(integer, node.high)), HintFault::NotASpelling);
  return mapBits(node, stored(integer));
}

Value* ScalarOps::mapBits(const Node& node, Value* word) {
  if (node.bitImages.empty())
    return word;
  Value* image = like(word, 0);
  for (size_t bit = 0; bit < node.bitImages.size(); ++bit) {
    if (node.bitImages[bit] == 0)
      continue;
    Value* isSet = ir.CreateTrunc(ir.CreateLShr(word, bit), ir.getInt1Ty());
    image = ir.CreateXor(ir.CreateSelect(isSet, like(word, node.bitImages[bit]), like(word, 0)), image);
  }
  return image;
}

// The operand is an element, or the entry of a narrow table. Its distance from the low end is taken without a
// sign, so whatever lies outside the range is too far, and gives the high end.
Value* ScalarOps::lift(const Node& node, Value* operand) {
  Value* distance = nullptr;
  if (spec_.nodes[node.operands[0]].width != 0)
    distance = ir.CreateSub(fit(operand, node), ownValue(node));
  else
    distance = spelling(
        node.value == 0 ? operand : base.subtract(operand, base.constant(field_.fromInteger(node.value))));
  distance =
      ir.CreateBinaryIntrinsic(llvm::Intrinsic::umin, distance, like(distance, node.high - node.value));
  return ir.CreateAdd(ir.CreateZExtOrTrunc(distance, integerType(node.width)), ownValue(node));
}

Value* ScalarOps::toInteger(Value* word, bool aroundZero) {
  Value* integer =
      ir.CreateZExt(spelling(word), ir.getIntNTy(word->getType()->getIntegerBitWidth() / 64 * 64 + 64));
  if (!aroundZero)
    return integer;
  return ir.CreateSelect(ir.CreateICmpSGT(integer, like(integer, field_.modulus / 2)),
                         ir.CreateSub(integer, like(integer, field_.modulus)), integer);
}

// Any positive exponent that is -1 modulo |F| - 1 also takes zero to zero.
Value* ScalarOps::inverse(Value* a, const mpz_class& fieldSize) {
  if (fieldSize == 2)
    return a;
  mpz_class exponent = fieldSize - 2;
  size_t bits = mpz_sizeinbase(exponent.get_mpz_t(), 2);
  Values initial = {base.constant(1), a, Emitter::number(base.type(), exponent)};
  return ir.loop(ir.getInt64(0), ir.getInt64(bits), 1, initial, [&](Value*, const Values& state) {
    Value* isSet = ir.CreateTrunc(state[2], ir.getInt1Ty());
    return Values{ir.CreateSelect(isSet, base.multiply(state[0], state[1]), state[0]),
                  base.multiply(state[1], state[1]), ir.CreateLShr(state[2], 1)};
  })[0];
}

} // namespace spc::codegen
