#include "compiler/codegen/arithmetic.h"
#include "compiler/codegen/carryless.h"

namespace spc::codegen {
namespace {

/// Any GF(2^k), one element at a time.
class BinaryField final : public Arithmetic {
public:
  BinaryField(Emitter& ir, const abi::BaseField& field)
      : Arithmetic(ir, field, field.bits() <= 64 ? 64 : 128, 1) {}

  Value* add(Value* a, Value* b) override { return ir.CreateXor(a, b); }
  Value* subtract(Value* a, Value* b) override { return add(a, b); }

  Value* dot(const Products& products, const Values& addends) override {
    return dotOfReduced(products, addends,
                        ir.defineOnce("base.multiply", type(), {type(), type()}, [&](const Values& factors) {
                          return remainder(wholeProduct(factors[0], factors[1]));
                        }));
  }

private:
  Value* limbProduct(Value* a, Value* b) {
    // A few rows of the schoolbook product are less work than the portable product of 64 bits.
    constexpr unsigned mostRows = 16;
    if (ir.target.carryless() == Carryless::None && field().bits() <= mostRows) {
      Value* total = ir.getInt64(0);
      for (unsigned bit = 0; bit < field().bits(); ++bit)
        total = ir.CreateXor(ir.CreateMul(a, ir.CreateAnd(b, powerOfTwo(bit))), total);
      return total;
    }
    auto asVector = [&](Value* limb) { return ir.CreateVectorSplat(2, limb); };
    return ir.CreateBitCast(carrylessProduct(ir, asVector(a), Half::Low, asVector(b), Half::Low),
                            ir.getInt128Ty());
  }

  Value* wholeProduct(Value* a, Value* b) {
    unsigned limbs = type()->getIntegerBitWidth() / 64;
    llvm::Type* wide = ir.getIntNTy(field().bits() <= 32 ? 64 : 128 * limbs);
    auto limb = [&](Value* value, unsigned i) {
      return ir.CreateTrunc(ir.CreateLShr(value, 64 * i), ir.getInt64Ty());
    };
    Value* total = Emitter::number(wide, 0);
    for (unsigned i = 0; i < limbs; ++i)
      for (unsigned j = 0; j < limbs; ++j)
        total = ir.CreateXor(
            ir.CreateShl(ir.CreateZExtOrTrunc(limbProduct(limb(a, i), limb(b, j)), wide), 64 * (i + j)),
            total);
    return total;
  }

  // The least irreducible polynomial has few and low terms, so the high part folds down by shifts.
  Value* remainder(Value* polynomial) {
    unsigned bits = field().bits();
    mpz_class tail = field().modulus - field().size();
    unsigned tailDegree = mpz_sizeinbase(tail.get_mpz_t(), 2) - 1;
    for (unsigned degree = 2 * bits - 2; degree >= bits; degree -= bits - tailDegree) {
      Value* excess = ir.CreateLShr(polynomial, bits);
      polynomial = ir.CreateAnd(polynomial, Emitter::number(polynomial->getType(), field().size() - 1));
      for (unsigned term : bitPositions(tail.get_ui()))
        polynomial = ir.CreateXor(polynomial, ir.CreateShl(excess, term));
    }
    return ir.CreateTrunc(polynomial, type());
  }
};

} // namespace

std::unique_ptr<Arithmetic> binaryArithmetic(Emitter& ir, const abi::BaseField& field) {
  return std::make_unique<BinaryField>(ir, field);
}

} // namespace spc::codegen
