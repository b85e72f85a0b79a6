#include "compiler/codegen/functions.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/SHA256.h>

namespace spc::codegen {
namespace {

using abi::HintFault;
using ir::Op;
using plan::ScalarSpec;

/// LLVM writes out a product limb by limb, and a division of more than two limbs as a loop over its bits.
/// Past these widths a call to GMP runs no slower, and takes no time to compile.
constexpr unsigned widestInlineProduct = 512, widestInlineDivision = 128;

/// Emits index arithmetic and hints. Each integer is as wide as its range needs, so none overflows.
class ScalarEmitter {
public:
  ScalarEmitter(const Context& context, const ScalarSpec& spec, const Values& parameters)
      : ir(context.ir), base_(context.scalar.base()), field_(base_.field()), spec_(spec),
        frame_(parameters[0]), values_(spec.nodes.size()), tables_(spec.nodes.size()) {
    for (uint32_t i = 0; i < spec.parameterCount; ++i)
      parameters_.push_back(ir.load(ir.getInt64Ty(), ir.at(parameters[1], i * sizeof(int64_t))));
    for (size_t id = 0; id < spec.nodes.size(); ++id) {
      const ScalarSpec::Node& node = spec.nodes[id];
      if (node.op != Op::Read && node.op != Op::Lookup && node.op != Op::Sorted)
        continue;
      size_t member = node.op == Op::Read     ? offsetof(abi::Frame, words)
                      : node.op == Op::Lookup ? offsetof(abi::Frame, integers)
                                              : offsetof(abi::Frame, sorted);
      Value* byTable = ir.load(ir.getPtrTy(), ir.at(frame_, member));
      tables_[id] = ir.load(ir.getPtrTy(), ir.at(byTable, parameters_[node.parameter], sizeof(void*)));
    }
  }

  void emitEntry(Value* assignment, Value* out) {
    assignment_ = assignment;
    Value* isValid = ir.getTrue();
    unsigned shift = 0;
    for (const ScalarSpec::Digit& variable : spec_.variables) {
      values_[variable.node] = ir.CreateAnd(ir.CreateLShr(assignment, shift), lowMask(variable.bits));
      isValid = ir.CreateAnd(ir.CreateICmpULT(values_[variable.node], parameters_[variable.size]), isValid);
      shift += variable.bits;
    }
    if (spec_.value)
      base_.store(
          choose(isValid, [&] { return value(*spec_.value); }, [&] { return base_.constant(0); }), out);
    else
      ir.store(choose(isValid, [&] { return position(); }, [&] { return ir.getInt64(-1); }), out);
  }

  /// Computes the last node from all the others, whose values `operands` points to.
  void emitStep(Value* assignment, Value* operands, Value* out) {
    assignment_ = assignment;
    uint32_t last = spec_.nodes.size() - 1;
    for (uint32_t id = 0; id < last; ++id) {
      Value* place = ir.load(ir.getPtrTy(), ir.CreateConstGEP1_64(ir.getPtrTy(), operands, id));
      unsigned width = spec_.nodes[id].width;
      values_[id] = width == 0 ? base_.load(place) : ir.load(ir.getIntNTy(width), place);
    }
    if (spec_.nodes[last].width == 0)
      base_.store(value(last), out);
    else
      ir.store(value(last), out);
  }

private:
  using Arm = llvm::function_ref<Value*()>;

  /// Forgets afterwards what `emit` computed, which would not dominate later code.
  Value* scoped(Arm emit) {
    size_t mark = emitted_.size();
    Value* result = emit();
    for (; emitted_.size() > mark; emitted_.pop_back())
      values_[emitted_.back()] = nullptr;
    return result;
  }

  Value* choose(Value* condition, Arm ifTrue, Arm ifFalse) {
    return ir.branch(
        condition, [&] { return Values{scoped(ifTrue)}; }, [&] { return Values{scoped(ifFalse)}; })[0];
  }

  void require(Value* condition, HintFault fault) {
    llvm::BasicBlock *failed = ir.newBlock("fault"), *passed = ir.newBlock("checked");
    ir.CreateCondBr(condition, passed, failed);
    ir.SetInsertPoint(failed);
    ir.CreateRet(ir.CreateOr(ir.CreateShl(assignment_, abi::hintFaultBits), static_cast<uint64_t>(fault)));
    ir.SetInsertPoint(passed);
  }

  Value* position() {
    Value *packed = ir.getInt64(0), *isInside = ir.getTrue();
    unsigned shift = 0;
    for (const ScalarSpec::Digit& digit : spec_.position) {
      Value* index = value(digit.node);
      isInside = ir.CreateAnd(
          ir.CreateICmpULT(index, ir.CreateZExt(parameters_[digit.size], index->getType())), isInside);
      packed = ir.CreateOr(ir.CreateShl(resize(index, 64), shift), packed);
      shift += digit.bits;
    }
    return ir.CreateSelect(isInside, packed, ir.getInt64(-1));
  }

  Value* resize(Value* integer, unsigned width) { return ir.CreateSExtOrTrunc(integer, ir.getIntNTy(width)); }
  static Value* like(Value* other, const mpz_class& number) {
    return Emitter::number(other->getType(), number);
  }
  /// As a value of the node's own type.
  Value* fit(Value* result, const ScalarSpec::Node& node) {
    return node.width == 0 ? result : resize(result, node.width);
  }

  Value* ownValue(const ScalarSpec::Node& node) {
    return node.width == 0 ? base_.constant(node.value)
                           : Emitter::number(ir.getIntNTy(node.width), node.value);
  }

  Value* value(uint32_t id) {
    if (values_[id] == nullptr) {
      for (uint32_t hoisted : spec_.nodes[id].hoisted)
        value(hoisted);
      Value* result = compute(id);
      values_[id] = fit(result, spec_.nodes[id]);
      emitted_.push_back(id);
    }
    return values_[id];
  }

  Value* compute(uint32_t id) {
    const ScalarSpec::Node& node = spec_.nodes[id];
    auto operand = [&](size_t index) { return value(node.operands[index]); };
    switch (node.op) {
    case Op::Constant:
      if (node.parameter != ScalarSpec::noParameter)
        return parameters_[node.parameter];
      return ownValue(node);
    case Op::Select:
      return choose(
          ir.CreateIsNotNull(operand(0)), [&] { return fit(operand(1), node); },
          [&] { return fit(operand(2), node); });
    case Op::Sum:
    case Op::Product:
    case Op::Greatest:
      return reduction(node, 0, ownValue(node));
    case Op::Read:
    case Op::Sorted:
      return base_.load(ir.at(tables_[id], entryPosition(node), field_.wordBytes()));
    case Op::Lookup:
      return ir.load(ir.getIntNTy(64 * node.limbs), ir.at(tables_[id], entryPosition(node), 8 * node.limbs));
    case Op::DomainValue:
      return domainValue(node.choices, operand(0));
    case Op::FromInteger:
      return fromInteger(operand(0), node.needsCare);
    case Op::FromSpelling:
      return fromSpelling(operand(0), node.needsCare);
    case Op::ToInteger:
    case Op::ToSigned:
      return toInteger(operand(0), node.op == Op::ToSigned && !field_.isBinary);
    case Op::Lift:
      return lift(node, operand(0));
    case Op::Typed:
      return operand(0);
    case Op::Inverse:
      return inverse(operand(0));
    case Op::Count:
    case Op::Find:
      return search(node);
    case Op::Check:
      require(ir.CreateIsNotNull(operand(0)), static_cast<HintFault>(node.value.get_ui()));
      return ir.getInt64(0);
    case Op::After:
      operand(0);
      return operand(1);
    default: {
      Value* a = operand(0);
      return node.width == 0 ? onElements(node.op, a, operand(1)) : onIntegers(node, a, operand(1));
    }
    }
  }

  Value* onElements(Op op, Value* a, Value* b) {
    if (op == Op::Subtract)
      return base_.subtract(a, b);
    return op == Op::Add || op == Op::Sum ? base_.add(a, b) : base_.multiply(a, b);
  }

  Value* onIntegers(const ScalarSpec::Node& node, Value* a, Value* b) {
    unsigned width =
        std::max({node.width, a->getType()->getIntegerBitWidth(), b->getType()->getIntegerBitWidth()});
    a = resize(a, width);
    b = resize(b, width);
    auto truth = [&](Value* holds) { return ir.CreateZExt(holds, ir.getInt64Ty()); };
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
        return choose(
            ir.CreateIsNotNull(b), [&] { return division(node, a, b); }, [&] { return like(a, node.value); });
      if (node.needsCare)
        require(ir.CreateIsNotNull(b), HintFault::ZeroDivisor);
      return division(node, a, b);
    case Op::ShiftLeft:
    case Op::ShiftRight:
      if (node.needsCare)
        require(ir.CreateIsNotNeg(b), HintFault::NegativeShift);
      b = ir.CreateSelect(ir.CreateICmpULT(b, like(b, width)), b, like(b, width - 1));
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

  Value* division(const ScalarSpec::Node& node, Value* a, Value* b) {
    if (auto* known = llvm::dyn_cast<llvm::ConstantInt>(b);
        known != nullptr && !known->isNegative() && known->getValue().isPowerOf2())
      return node.op == Op::Divide ? ir.CreateAShr(a, known->getValue().logBase2())
                                   : ir.CreateAnd(a, known->getValue() - 1);
    if (a->getType()->getIntegerBitWidth() > widestInlineDivision)
      return calculateWide(node.op == Op::Divide ? abi::WideOp::Divide : abi::WideOp::Modulo, a, b);
    if (spec_.nodes[node.operands[0]].isNonNegative && spec_.nodes[node.operands[1]].isNonNegative)
      return node.op == Op::Divide ? ir.CreateUDiv(a, b) : ir.CreateURem(a, b);
    Value *quotient = ir.CreateSDiv(a, b), *remainder = ir.CreateSub(a, ir.CreateMul(quotient, b));
    Value* roundedUp =
        ir.CreateAnd(ir.CreateIsNotNull(remainder), ir.CreateIsNeg(ir.CreateXor(remainder, b)));
    if (node.op == Op::Divide)
      return ir.CreateSub(quotient, ir.CreateZExt(roundedUp, a->getType()));
    return ir.CreateSelect(roundedUp, ir.CreateAdd(remainder, b), remainder);
  }

  Value* calculateWide(abi::WideOp op, Value* a, Value* b) {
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

  Value* reduction(const ScalarSpec::Node& node, size_t level, Value* total) {
    uint32_t operand = node.operands[level];
    if (level + 1 == node.operands.size())
      return node.width == 0 ? onElements(node.op, total, value(operand))
                             : fit(onIntegers(node, total, value(operand)), node);
    Value* size = parameters_[spec_.nodes[operand].parameter];
    return ir.loop(ir.getInt64(0), size, 1, {total}, [&](Value* index, const Values& carried) {
      values_[operand] = index;
      return Values{scoped([&] { return reduction(node, level + 1, carried[0]); })};
    })[0];
  }

  Value* entryPosition(const ScalarSpec::Node& node) {
    Value* packed = ir.getInt64(0);
    for (size_t axis = 0; axis < node.axes.size(); ++axis) {
      Value* index = value(node.operands[axis]);
      if (node.axes[axis].checkedSize != 0)
        require(ir.CreateICmpULT(index, like(index, node.axes[axis].checkedSize)),
                HintFault::IndexOutOfRange);
      index = resize(index, 64);
      if (node.axes[axis].isMasked)
        index = ir.CreateAnd(index, lowMask(node.axes[axis].bits));
      packed = ir.CreateOr(index, ir.CreateShl(packed, node.axes[axis].bits));
    }
    if (node.readsResult)
      require(ir.CreateICmpULT(packed, assignment_), HintFault::LaterEntry);
    return packed;
  }

  Value* domainValue(const std::vector<mpz_class>& spellings, Value* position) {
    unsigned wordBytes = field_.wordBytes();
    Bytes words(spellings.size() * wordBytes);
    for (size_t i = 0; i < spellings.size(); ++i)
      abi::writeWord(field_.toStored(spellings[i]), &words[i * wordBytes], wordBytes);
    require(ir.CreateICmpULT(position, like(position, spellings.size())), HintFault::IndexOutOfRange);
    return base_.load(ir.at(ir.defineData("domain", words), resize(position, 64), wordBytes));
  }

  /// Wide enough for the integer, and for the field's size as a positive number.
  Value* widened(Value* integer) {
    return resize(integer,
                  std::max(integer->getType()->getIntegerBitWidth(), (field_.bits() + 65) / 64 * 64));
  }

  Value* stored(Value* spelling) {
    Value* word = ir.CreateZExtOrTrunc(spelling, base_.type());
    return field_.montgomeryBits() == 0 ? word : base_.multiply(word, base_.constant(field_.toStored(1)));
  }

  Value* fromInteger(Value* integer, bool exceedsField) {
    if (field_.isBinary)
      return stored(ir.CreateAnd(integer, 1));
    integer = widened(integer);
    Value* prime = like(integer, field_.modulus);
    if (exceedsField && integer->getType()->getIntegerBitWidth() > widestInlineDivision)
      return stored(calculateWide(abi::WideOp::Modulo, integer, prime));
    if (exceedsField)
      integer = ir.CreateSRem(integer, prime);
    return stored(ir.CreateSelect(ir.CreateIsNeg(integer), ir.CreateAdd(integer, prime), integer));
  }

  Value* fromSpelling(Value* integer, bool exceedsField) {
    integer = widened(integer);
    if (exceedsField)
      require(ir.CreateICmpULT(integer, like(integer, field_.size())), HintFault::NotASpelling);
    return stored(integer);
  }

  Value* spelling(Value* word) {
    return field_.montgomeryBits() == 0 ? word : base_.multiply(word, like(word, 1));
  }

  // The distance from the low end is an element's spelling, so only the last addition has the node's width.
  Value* lift(const ScalarSpec::Node& node, Value* word) {
    Value* distance = spelling(
        node.value == 0 ? word : base_.subtract(word, base_.constant(field_.fromInteger(node.value))));
    Value* most = like(distance, node.high - node.value);
    distance = ir.CreateSelect(ir.CreateICmpULT(distance, most), distance, most);
    return ir.CreateAdd(ir.CreateZExtOrTrunc(distance, ir.getIntNTy(node.width)), ownValue(node));
  }

  Value* toInteger(Value* word, bool aroundZero) {
    Value* integer =
        ir.CreateZExt(spelling(word), ir.getIntNTy(word->getType()->getIntegerBitWidth() / 64 * 64 + 64));
    if (!aroundZero)
      return integer;
    return ir.CreateSelect(ir.CreateICmpSGT(integer, like(integer, field_.modulus / 2)),
                           ir.CreateSub(integer, like(integer, field_.modulus)), integer);
  }

  // Any positive exponent that is -1 modulo |F| - 1 also takes zero to zero.
  Value* inverse(Value* a) {
    mpz_class exponent = field_.size() == 2 ? mpz_class(1) : mpz_class(field_.size() - 2);
    Values initial = {base_.constant(1), a, Emitter::number(base_.type(), exponent)};
    return ir.loop(ir.getInt64(0), ir.getInt64(field_.bits()), 1, initial, [&](Value*, const Values& state) {
      Value* isSet = ir.CreateTrunc(state[2], ir.getInt1Ty());
      return Values{ir.CreateSelect(isSet, base_.multiply(state[0], state[1]), state[0]),
                    base_.multiply(state[1], state[1]), ir.CreateLShr(state[2], 1)};
    })[0];
  }

  Value* search(const ScalarSpec::Node& node) {
    Value *row = entryPosition(node), *memory = ir.scratch(ir.getInt8Ty(), field_.wordBytes());
    base_.store(value(node.operands.back()), memory);
    return ir.callPointer(ir.getInt64Ty(),
                          ir.load(ir.getPtrTy(), ir.at(frame_, offsetof(abi::Frame, search))),
                          {frame_, parameters_[node.parameter], ir.getInt64(node.axes.size()), row, memory,
                           ir.getInt64(node.op == Op::Count ? 1 : 0)});
  }

  Emitter& ir;
  Arithmetic& base_;
  const abi::BaseField& field_;
  const ScalarSpec& spec_;
  Value *frame_, *assignment_ = nullptr;
  Values parameters_, values_, tables_;
  std::vector<uint32_t> emitted_;
  /// By number of limbs: where `calculateWide` passes its operands.
  std::map<unsigned, Value*> wideOperands_;
};

} // namespace

llvm::Function* emitFunction(const Context& context, const std::string& name, const ScalarSpec& spec) {
  Emitter& ir = context.ir;
  llvm::Type *pointer = ir.getPtrTy(), *number = ir.getInt64Ty();
  return ir.define(name, number, {pointer, pointer, number, number, pointer}, [&](const Values& parameters) {
    ScalarEmitter emitter(context, spec, parameters);
    unsigned entryBytes = spec.value ? context.scalar.wordBytes() : sizeof(int64_t);
    ir.repeat(parameters[2], parameters[3], 1, [&](Value* assignment) {
      emitter.emitEntry(assignment,
                        ir.at(parameters[4], ir.CreateSub(assignment, parameters[2]), entryBytes));
    });
    return ir.getInt64(0);
  });
}

llvm::Function* emitScalarStep(const Context& context, const ScalarSpec& shape) {
  Emitter& ir = context.ir;
  llvm::Type *pointer = ir.getPtrTy(), *number = ir.getInt64Ty();
  Bytes encoding = abi::serialise(shape);
  return ir.defineOnce(
      "step." + llvm::toHex(llvm::SHA256::hash(encoding)), number,
      {pointer, pointer, number, pointer, pointer}, [&](const Values& parameters) {
        ScalarEmitter(context, shape, parameters).emitStep(parameters[2], parameters[3], parameters[4]);
        return ir.getInt64(0);
      });
}

} // namespace spc::codegen
