#include "compiler/codegen/arithmetic.h"

namespace spc::codegen {

std::unique_ptr<Arithmetic> Arithmetic::create(Emitter& ir, const abi::BaseField& field,
                                               unsigned vectorBytes) {
  if (field.isBinary)
    return field.bits() == 128 ? binary128Arithmetic(ir, field, vectorBytes) : binaryArithmetic(ir, field);
  if (field.isGoldilocks())
    return goldilocksArithmetic(ir, field, std::max(vectorBytes / 8, 1U));
  if (field.wordBytes() <= 4)
    return narrowMontgomeryArithmetic(ir, field, std::max(vectorBytes / 4, 1U));
  if (vectorBytes == 64 && ir.target.multiplies52Bits())
    return limbMontgomeryArithmetic(ir, field);
  return wideMontgomeryArithmetic(ir, field);
}

Arithmetic::Arithmetic(Emitter& ir, abi::BaseField field, unsigned limbBits, unsigned lanes,
                       unsigned limbsPerLane)
    : ir(ir), field_(std::move(field)), lanes_(lanes), limbsPerLane_(limbsPerLane),
      type_(vectorOf(limbBits, lanes * limbsPerLane)),
      memoryType_(vectorOf(8 * field_.wordBytes() / limbsPerLane, lanes * limbsPerLane)) {}

llvm::Type* Arithmetic::vectorOf(unsigned bits, unsigned count) const {
  llvm::Type* lane = ir.getIntNTy(bits);
  return lanes_ * limbsPerLane_ == 1 ? lane : llvm::FixedVectorType::get(lane, count);
}

Value* Arithmetic::constant(const mpz_class& spelling) const {
  mpz_class word = field_.toStored(spelling);
  if (hasIntegerLanes())
    return Emitter::number(type_, word);
  std::vector<llvm::Constant*> limbs(size_t{lanes_} * limbsPerLane_);
  for (unsigned i = 0; i < limbs.size(); ++i)
    limbs[i] =
        Emitter::number(type_->getScalarType(), word >> (i % limbsPerLane_ * type_->getScalarSizeInBits()));
  return llvm::ConstantVector::get(limbs);
}

Value* Arithmetic::load(Value* pointer) const { return ir.CreateZExt(ir.load(memoryType_, pointer), type_); }

Value* Arithmetic::loadNarrow(Value* pointer, abi::Storage storage) {
  Value* words = spell(ir.load(vectorOf(8 * storage.bytes, lanes_), pointer), storage.isSigned);
  if (!storage.isSigned)
    shortWords_[words] = 8 * storage.bytes;
  return words;
}

Value* Arithmetic::spell(Value* integers, bool isSigned) {
  Value* words = ir.CreateIntCast(integers, type_, isSigned);
  return isSigned ? ir.CreateSelect(ir.CreateIsNeg(words),
                                    ir.CreateAdd(words, Emitter::number(type_, field_.modulus)), words)
                  : words;
}

unsigned Arithmetic::bitsOf(Value* word) const {
  auto known = shortWords_.find(word);
  return known != shortWords_.end() ? known->second : 8 * field_.wordBytes();
}

std::pair<Value*, Value*> Arithmetic::longerFirst(std::pair<Value*, Value*> factors) const {
  return bitsOf(factors.first) < bitsOf(factors.second) ? std::pair(factors.second, factors.first) : factors;
}

Value* Arithmetic::broadcast(Value* pointer) const {
  if (!hasIntegerLanes()) {
    Value* limbs = ir.load(vectorOf(type_->getScalarSizeInBits(), limbsPerLane_), pointer);
    return shuffle(limbs, limbs, [](unsigned) { return 0; });
  }
  Value* word = ir.CreateZExt(ir.load(memoryType_->getScalarType(), pointer), type_->getScalarType());
  return lanes_ == 1 ? word : ir.CreateVectorSplat(lanes_, word);
}

void Arithmetic::store(Value* value, Value* pointer) const { ir.store(toMemory(value), pointer); }

Value* Arithmetic::firstLanes(Value* count) const {
  llvm::Type* counts = vectorOf(type_->getScalarSizeInBits(), lanes_ * limbsPerLane_);
  Value* limbs = limbsPerLane_ == 1 ? count : ir.CreateMul(count, ir.getInt64(limbsPerLane_));
  return ir.CreateICmpSLT(
      ir.CreateStepVector(counts),
      ir.CreateVectorSplat(lanes_ * limbsPerLane_, ir.CreateTrunc(limbs, counts->getScalarType())));
}

void Arithmetic::storeFirst(Value* value, Value* pointer, Value* count) const {
  ir.CreateMaskedStore(toMemory(value), pointer, llvm::Align(1), firstLanes(count));
}

Value* Arithmetic::keepFirst(Value* value, Value* count) const {
  return lanes_ == 1 ? value : ir.CreateSelect(firstLanes(count), value, constant(0));
}

Value* Arithmetic::shuffle(Value* a, Value* b, llvm::function_ref<unsigned(unsigned)> sourceOf) const {
  std::vector<int> sources(size_t{lanes_} * limbsPerLane_);
  for (unsigned i = 0; i < sources.size(); ++i)
    sources[i] = static_cast<int>(sourceOf(i / limbsPerLane_) * limbsPerLane_ + i % limbsPerLane_);
  return ir.CreateShuffleVector(a, b, sources);
}

Value* Arithmetic::multiplyByConstant(Value* a, const mpz_class& spelling) {
  if (spelling == 1)
    return a;
  if (field_.isBinary || spelling == 0 || spelling > 16)
    return multiply(a, constant(spelling));
  unsigned long factor = spelling.get_ui();
  if (factor % 4 == 3 && factor > 3)
    return subtract(multiplyByConstant(a, factor + 1), a);
  if (factor % 2 == 1)
    return add(multiplyByConstant(a, factor - 1), a);
  Value* half = multiplyByConstant(a, factor / 2);
  return add(half, half);
}

Value* Arithmetic::sumLanes(Value* a) {
  for (unsigned distance = lanes_ / 2; distance != 0; distance /= 2)
    a = add(a, shuffle(a, a, [&](unsigned lane) { return lane ^ distance; }));
  if (!hasIntegerLanes())
    return ir.CreateBitCast(
        ir.CreateShuffleVector(toMemory(a), llvm::to_vector(llvm::seq<int>(static_cast<int>(limbsPerLane_)))),
        ir.getIntNTy(8 * field_.wordBytes()));
  return lanes_ == 1 ? a : ir.CreateExtractElement(a, uint64_t{0});
}

Arithmetic::Wide Arithmetic::accumulate(Wide sum, const Products& products, const Values& addends) {
  sum.insert(sum.end(), addends.begin(), addends.end());
  return {dot(products, sum)};
}

Value* Arithmetic::sum(Values terms) {
  Value* total = terms.empty() ? constant(0) : terms[0];
  for (size_t i = 1; i < terms.size(); ++i)
    total = add(total, terms[i]);
  return total;
}

Value* Arithmetic::dotOfReduced(const Products& products, Values addends, llvm::Function* product) {
  for (auto [a, b] : products)
    addends.push_back(ir.CreateCall(product, {a, b}));
  return sum(addends);
}

} // namespace spc::codegen
