#include "compiler/codegen/functions.h"
#include "runtime/abi/scalar_listing.h"

#include <algorithm>

namespace spc::codegen {
namespace {

using WideOp = abi::ScalarListing::WideOp;

/// None if the runtime has no such operation on integers.
WideOp wideOpFor(ir::Op op) {
  using enum ir::Op;
  static const std::map<ir::Op, WideOp> ops{{Add, WideOp::Add},
                                            {Subtract, WideOp::Subtract},
                                            {Multiply, WideOp::Multiply},
                                            {Divide, WideOp::Divide},
                                            {Modulo, WideOp::Modulo},
                                            {ShiftLeft, WideOp::ShiftLeft},
                                            {ShiftRight, WideOp::ShiftRight},
                                            {And, WideOp::And},
                                            {Or, WideOp::Or},
                                            {Xor, WideOp::Xor},
                                            {Less, WideOp::Less},
                                            {LessEqual, WideOp::LessEqual},
                                            {Equal, WideOp::Equal},
                                            {Min, WideOp::Min},
                                            {Max, WideOp::Max},
                                            {After, WideOp::Last},
                                            {Typed, WideOp::Last},
                                            {PowerModulo, WideOp::PowerModulo}};
  auto found = ops.find(op);
  return found != ops.end() ? found->second : WideOp::None;
}

/// Writes a scalar function as an abi::ScalarListing, in which each node keeps its number.
class ScalarLister {
public:
  ScalarLister(const Context& context, const plan::ScalarSpec& spec)
      : context_(context), field_(context.scalar.base().field()), spec_(spec) {
    listing.nodes.resize(spec.nodes.size());
    for (uint32_t id = 0; id < spec.nodes.size(); ++id)
      list(id);
    listing.variables = digitsOf(spec.variables);
    listing.position = digitsOf(spec.position);
    listing.value = spec.value;
    listing.entryBytes = spec.resultBytes(field_.wordBytes());
  }

  abi::ScalarListing listing;
  std::vector<llvm::Constant*> steps;

private:
  using Kind = abi::ScalarListing::Kind;
  using Node = plan::ScalarSpec::Node;

  static std::vector<abi::ScalarListing::Digit> digitsOf(const std::vector<plan::ScalarSpec::Digit>& digits) {
    std::vector<abi::ScalarListing::Digit> listed;
    listed.reserve(digits.size());
    for (const plan::ScalarSpec::Digit& digit : digits)
      listed.push_back({.node = digit.node, .bits = digit.bits, .size = static_cast<uint32_t>(digit.size)});
    return listed;
  }

  /// A constant of the node's type, with limbs of its own.
  abi::ScalarListing::Node holding(const Node& node, const mpz_class& value) {
    uint32_t count = node.width != 0 ? node.width / 64 : (field_.wordBytes() + 7) / 8;
    auto first = static_cast<uint32_t>(listing.limbs.size());
    mpz_class bits = node.width == 0 ? field_.toStored(value) : value;
    mpz_fdiv_r_2exp(bits.get_mpz_t(), bits.get_mpz_t(), 64 * count);
    listing.limbs.resize(first + count);
    abi::writeWord(bits, reinterpret_cast<uint8_t*>(&listing.limbs[first]), count * sizeof(uint64_t));
    return {.firstLimb = first, .limbCount = count};
  }

  void list(uint32_t id) {
    const Node& node = spec_.nodes[id];
    abi::ScalarListing::Node listed = holding(node, node.value);
    listed.parameter = std::max(node.parameter, 0);
    listed.operands = node.operands;
    for (uint32_t operand : node.operands) {
      std::vector<uint32_t> both;
      std::ranges::set_union(listed.freeVariables, listing.nodes[operand].freeVariables,
                             std::back_inserter(both));
      listed.freeVariables = std::move(both);
    }
    switch (node.op) {
    case ir::Op::Constant:
      listed.kind = node.parameter == plan::ScalarSpec::noParameter ? Kind::Constant : Kind::Parameter;
      break;
    case ir::Op::Variable:
      listed.kind = Kind::Variable;
      listed.freeVariables = {id};
      break;
    case ir::Op::Select:
      listed.kind = Kind::Select;
      break;
    case ir::Op::Sum:
    case ir::Op::Product:
    case ir::Op::Greatest:
      listReduction(id, listed);
      break;
    default:
      if (node.op == ir::Op::And && isPlainShift(node.operands[0], ir::Op::ShiftRight)) {
        listed.kind = Kind::Digit;
        listed.operands = spec_.nodes[node.operands[0]].operands;
        listed.operands.push_back(node.operands[1]);
      } else {
        listOperation(node, listed);
        listed.kind = listed.wideOp == WideOp::None ? Kind::Step : Kind::Wide;
      }
    }
    listing.nodes[id] = std::move(listed);
  }

  void listReduction(uint32_t id, abi::ScalarListing::Node& listed) {
    const Node& node = spec_.nodes[id];
    listed.kind = Kind::Reduction;
    if (node.op == ir::Op::Sum && isPlainShift(node.operands.back(), ir::Op::ShiftLeft)) {
      listed.kind = Kind::Join;
      const std::vector<uint32_t>& term = spec_.nodes[node.operands.back()].operands;
      listed.operands.back() = term[0];
      listed.operands.push_back(term[1]);
    } else {
      listOperation({.op = node.op == ir::Op::Product ? ir::Op::Multiply
                           : node.op == ir::Op::Sum   ? ir::Op::Add
                                                      : ir::Op::Max,
                     .width = node.width,
                     .operands = {id, node.operands.back()}},
                    listed);
    }
    for (size_t bound = 0; bound + 1 < node.operands.size(); ++bound)
      std::erase(listed.freeVariables, node.operands[bound]);
    listed.operands.insert(listed.operands.begin(), listing.nodes.size());
    listing.nodes.push_back(holding(node, node.value));
  }

  /// Whether the node shifts by an amount of one limb, which is not negative.
  bool isPlainShift(uint32_t id, ir::Op direction) const {
    const Node& node = spec_.nodes[id];
    return node.op == direction && !node.needsCare && spec_.nodes[node.operands[1]].width == 64;
  }

  void listOperation(const Node& node, abi::ScalarListing::Node& listed) {
    // Longer integers cost LLVM more time than its code saves.
    constexpr uint32_t widestStep = 128;
    auto isLong = [&](uint32_t operand) { return spec_.nodes[operand].width > widestStep; };
    if (node.width != 0 && !node.toleratesZero &&
        (node.width > widestStep || node.op == ir::Op::PowerModulo ||
         std::ranges::any_of(node.operands, isLong)))
      listed.wideOp = wideOpFor(node.op);
    if (listed.wideOp == WideOp::None)
      listed.step = stepFor(node);
  }

  /// The step's shape keeps only the types of the operands, so that many nodes share it.
  uint32_t stepFor(Node node) {
    plan::ScalarSpec shape;
    for (uint32_t& operand : node.operands) {
      shape.nodes.push_back(
          {.width = spec_.nodes[operand].width, .isNonNegative = spec_.nodes[operand].isNonNegative});
      operand = shape.nodes.size() - 1;
    }
    if (node.parameter != plan::ScalarSpec::noParameter) {
      node.parameter = 0;
      shape.parameterCount = 1;
    }
    shape.nodes.push_back(std::move(node));
    auto [known, isNew] = stepsByShape_.try_emplace(abi::serialise(shape), steps.size());
    if (isNew)
      steps.push_back(emitScalarStep(context_, shape));
    return known->second;
  }

  const Context& context_;
  const abi::BaseField& field_;
  const plan::ScalarSpec& spec_;
  std::map<Bytes, uint32_t> stepsByShape_;
};

} // namespace

llvm::Function* emitListed(const Context& context, const std::string& name, const plan::ScalarSpec& spec) {
  Emitter& ir = context.ir;
  llvm::Type *pointer = ir.getPtrTy(), *number = ir.getInt64Ty();
  ScalarLister lister(context, spec);
  Bytes bytes = abi::serialise(lister.listing);
  Value* blob = ir.defineData(
      name + ".blob",
      llvm::ConstantStruct::getAnon({ir.defineData(name + ".listing", bytes), ir.getInt64(bytes.size())}));
  Value* steps = ir.defineData(
      name + ".steps",
      llvm::ConstantArray::get(llvm::ArrayType::get(pointer, lister.steps.size()), lister.steps));
  return ir.define(name, number, {pointer, pointer, number, number, pointer}, [&](Values arguments) {
    Value* interpret = ir.load(pointer, ir.at(arguments[0], offsetof(abi::Frame, interpret)));
    arguments.insert(arguments.end(), {blob, steps});
    return ir.callPointer(number, interpret, arguments);
  });
}

} // namespace spc::codegen
