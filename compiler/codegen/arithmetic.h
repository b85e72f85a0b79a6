#pragma once

#include "compiler/codegen/emitter.h"

namespace spc::codegen {

using Products = std::vector<std::pair<Value*, Value*>>;

/// Emits arithmetic in F on stored words, `lanes` at a time.
class Arithmetic {
public:
  /// As many lanes as fit in `vectorBytes`, or one if that is zero or F has no vector form.
  static std::unique_ptr<Arithmetic> create(Emitter& ir, const abi::BaseField& field, unsigned vectorBytes);
  virtual ~Arithmetic() = default;

  unsigned lanes() const { return lanes_; }
  virtual llvm::Type* type() const { return type_; }
  const abi::BaseField& field() const { return field_; }

  /// Whether a lane is one integer, and not several limbs.
  virtual bool hasIntegerLanes() const { return limbsPerLane_ == 1; }

  virtual Value* constant(const mpz_class& spelling) const;
  virtual Value* load(Value* pointer) const;
  /// Where only the first `count` lanes are wanted. It reads at most Buffer::slack bytes past them.
  virtual Value* loadFirst(Value* pointer, Value* /*count*/) const { return load(pointer); }
  /// The integers of a narrow table, each as the word that spells it. Products with these can be cheaper, and
  /// a sum takes at most abi::NarrowKernels::mostTerms of them.
  Value* loadNarrow(Value* pointer, abi::Storage storage);
  /// One word, in every lane.
  virtual Value* broadcast(Value* pointer) const;
  void store(Value* value, Value* pointer) const;
  /// Only the first `count` lanes.
  void storeFirst(Value* value, Value* pointer, Value* count) const;
  virtual Value* keepFirst(Value* value, Value* count) const;
  /// Lane i of the result is lane sourceOf(i) of a and then b.
  virtual Value* shuffle(Value* a, Value* b, llvm::function_ref<unsigned(unsigned)> sourceOf) const;

  virtual Value* add(Value* a, Value* b) = 0;
  virtual Value* subtract(Value* a, Value* b) = 0;
  Value* multiply(Value* a, Value* b) { return dot({{a, b}}, {}); }
  Value* multiplyByConstant(Value* a, const mpz_class& spelling);
  /// A factor in the form that makes many products with it cheapest. By default it is the factor itself.
  using Multiplier = Values;
  virtual Multiplier multiplier(Value* factor) { return {factor}; }
  virtual Value* multiplyBy(Value* a, const Multiplier& factor) { return multiply(a, factor[0]); }
  /// The sum of the lanes, in the first.
  Value* sumLanes(Value* a);

  /// The sum of the products and the addends, with as few reductions as the field allows.
  virtual Value* dot(const Products& products, const Values& addends) = 0;

  /// An unreduced sum, to carry around a loop. By default it is one reduced word.
  using Wide = Values;
  virtual Wide emptySum() { return {constant(0)}; }
  virtual Wide accumulate(Wide sum, const Products& products, const Values& addends);
  virtual Value* reduce(const Wide& sum) { return sum[0]; }
  /// How often `accumulate` may add to one sum, after a first addend. Zero if no kernel sums too many terms.
  virtual uint64_t mostTurns() const { return 0; }

protected:
  /// A vector has `lanes * limbsPerLane` integers of `limbBits`.
  Arithmetic(Emitter& ir, abi::BaseField field, unsigned limbBits, unsigned lanes, unsigned limbsPerLane = 1);
  Value* sum(Values terms);
  /// A bound on a word's length, which is short if it came from `loadNarrow`.
  unsigned bitsOf(Value* word) const;
  /// The two factors, with the shorter second.
  std::pair<Value*, Value*> longerFirst(std::pair<Value*, Value*> factors) const;
  /// `dot` for a field that reduces every product.
  Value* dotOfReduced(const Products& products, Values addends, llvm::Function* product);
  llvm::Type* vectorOf(unsigned bits, unsigned count) const;
  llvm::Type* memoryType() const { return memoryType_; }
  virtual Value* toMemory(Value* value) const { return ir.CreateTrunc(value, memoryType_); }
  /// A mask for the integers in memory.
  Value* firstLanes(Value* count) const;
  /// The words that spell these integers.
  virtual Value* spell(Value* integers, bool isSigned);

  Emitter& ir;

private:
  abi::BaseField field_;
  unsigned lanes_, limbsPerLane_;
  llvm::Type *type_, *memoryType_;
  std::map<Value*, unsigned> shortWords_;
};

std::unique_ptr<Arithmetic> goldilocksArithmetic(Emitter& ir, const abi::BaseField& field, unsigned lanes);
/// For primes below 2^31.
std::unique_ptr<Arithmetic> narrowMontgomeryArithmetic(Emitter& ir, const abi::BaseField& field,
                                                       unsigned lanes);
std::unique_ptr<Arithmetic> wideMontgomeryArithmetic(Emitter& ir, const abi::BaseField& field);
/// The same primes on eight lanes, with AVX-512 IFMA.
std::unique_ptr<Arithmetic> limbMontgomeryArithmetic(Emitter& ir, const abi::BaseField& field);
std::unique_ptr<Arithmetic> binaryArithmetic(Emitter& ir, const abi::BaseField& field);
std::unique_ptr<Arithmetic> binary128Arithmetic(Emitter& ir, const abi::BaseField& field,
                                                unsigned vectorBytes);

} // namespace spc::codegen
