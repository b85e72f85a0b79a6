#include "compiler/codegen/arithmetic.h"

namespace spc::codegen {
namespace {

mpz_class inverseModuloPowerOfTwo(const mpz_class& odd, unsigned bits) {
  mpz_class inverse, modulus = mpz_class(1) << bits;
  mpz_invert(inverse.get_mpz_t(), odd.get_mpz_t(), modulus.get_mpz_t());
  return inverse;
}

// R = 2^32. Products are taken in 64-bit lanes, for the even and the odd words apart.
class NarrowMontgomery final : public Arithmetic {
public:
  NarrowMontgomery(Emitter& ir, const abi::BaseField& field, unsigned lanes)
      : Arithmetic(ir, field, 32, lanes), prime_(Emitter::number(type(), field.modulus)),
        doubleType_(vectorOf(64, lanes / 2)), parts_(lanes == 1 ? 1 : 2) {}

  Value* add(Value* a, Value* b) override { return belowPrime(ir.CreateAdd(a, b)); }

  Value* subtract(Value* a, Value* b) override {
    Value* difference = ir.CreateSub(a, b);
    return least(difference, ir.CreateAdd(difference, prime_));
  }

  Value* dot(const Products& products, const Values& addends) override {
    Values terms = addends;
    for (size_t first = 0; first < products.size(); first += productsPerWord)
      terms.push_back(divideByR(sumOfProducts(products, first), products.size() - first > 2));
    return sum(terms);
  }

  // Each part has a wrapping sum and a sum of high halves. The addends' reduced sum comes last.
  Wide emptySum() override {
    Wide sum(2 * parts_, doubleNumber(0));
    sum.push_back(constant(0));
    return sum;
  }

  Wide accumulate(Wide sum, const Products& products, const Values& addends) override {
    for (size_t first = 0; first < products.size(); first += productsPerWord) {
      Values parts = sumOfProducts(products, first);
      // Products with the entries of a narrow table are so short and few that their sum does not wrap.
      bool isShort = products.size() == 1 && bitsOf(longerFirst(products[0]).second) <= 16;
      for (unsigned part = 0; part < parts_; ++part) {
        sum[2 * part] = ir.CreateAdd(sum[2 * part], parts[part]);
        if (!isShort)
          sum[2 * part + 1] = ir.CreateAdd(sum[2 * part + 1], ir.CreateLShr(parts[part], 32));
      }
    }
    for (Value* addend : addends)
      sum.back() = add(sum.back(), addend);
    return sum;
  }

  Value* reduce(const Wide& sum) override {
    Values parts;
    mpz_class r = field().toStored(1);
    for (unsigned part = 0; part < parts_; ++part) {
      Value* lows = ir.CreateSub(sum[2 * part], ir.CreateShl(sum[2 * part + 1], 32));
      Value* upper = ir.CreateAdd(sum[2 * part + 1], ir.CreateLShr(lows, 32));
      Value* middle = ir.CreateMul(low(upper), doubleNumber(r));
      Value* top = ir.CreateMul(ir.CreateLShr(upper, 32), doubleNumber(field().toStored(r)));
      parts.push_back(ir.CreateAdd(ir.CreateAdd(middle, top), low(lows)));
    }
    return add(divideByR(parts, true), sum.back());
  }

private:
  static constexpr size_t productsPerWord = 4;

  Value* doubleNumber(const mpz_class& value) const { return Emitter::number(doubleType_, value); }
  Value* low(Value* a) { return ir.CreateAnd(a, 0xffffffff); }
  Value* least(Value* a, Value* b) { return ir.CreateBinaryIntrinsic(llvm::Intrinsic::umin, a, b); }
  Value* belowPrime(Value* a) { return least(a, ir.CreateSub(a, prime_)); }

  Value* partOf(Value* words, unsigned part) {
    if (parts_ == 1)
      return ir.CreateZExt(words, doubleType_);
    Value* pairs = ir.CreateBitCast(words, doubleType_);
    return part == 0 ? low(pairs) : ir.CreateLShr(pairs, 32);
  }

  Value* highHalves(const Values& parts) {
    if (parts_ == 1)
      return ir.CreateTrunc(ir.CreateLShr(parts[0], 32), type());
    std::vector<int> picks;
    picks.reserve(lanes());
    for (unsigned lane = 0; lane < lanes(); ++lane)
      picks.push_back(static_cast<int>(lane % 2 == 0 ? lane + 1 : lanes() + lane));
    return ir.CreateShuffleVector(ir.CreateBitCast(parts[0], type()), ir.CreateBitCast(parts[1], type()),
                                  picks);
  }

  Values sumOfProducts(const Products& products, size_t first) {
    Values parts(parts_);
    for (size_t i = first; i < std::min(first + productsPerWord, products.size()); ++i) {
      for (unsigned part = 0; part < parts_; ++part) {
        Value* product = ir.CreateMul(partOf(products[i].first, part), partOf(products[i].second, part));
        parts[part] = i == first ? product : ir.CreateAdd(parts[part], product);
      }
    }
    return parts;
  }

  /// The parts lie below p R, or below twice that if `isLarge`.
  Value* divideByR(const Values& parts, bool isLarge) {
    Values multiples;
    for (Value* part : parts) {
      Value* quotient = ir.CreateMul(low(part), doubleNumber(inverseModuloPowerOfTwo(field().modulus, 32)));
      multiples.push_back(ir.CreateMul(low(quotient), doubleNumber(field().modulus)));
    }
    Value* upper = highHalves(parts);
    return subtract(isLarge ? belowPrime(upper) : upper, highHalves(multiples));
  }

  Value* prime_;
  llvm::Type* doubleType_;
  unsigned parts_;
};

// R = 2^(64 limbs), one element at a time, with reduction interleaved limb by limb.
class WideMontgomery final : public Arithmetic {
public:
  WideMontgomery(Emitter& ir, const abi::BaseField& field)
      : Arithmetic(ir, field, 8 * field.wordBytes(), 1), limbs_(field.wordBytes() / 8),
        prime_(Emitter::number(type(), field.modulus)) {}

  Value* add(Value* a, Value* b) override { return subtract(a, ir.CreateSub(prime_, b)); }

  Value* subtract(Value* a, Value* b) override {
    Value* borrow = ir.CreateSExt(ir.CreateICmpULT(a, b), type());
    return ir.CreateAdd(ir.CreateSub(a, b), ir.CreateAnd(borrow, prime_));
  }

  Value* dot(const Products& products, const Values& addends) override {
    return dotOfReduced(products, addends,
                        ir.defineOnce("base.multiply", type(), {type(), type()}, [&](const Values& factors) {
                          return product(factors[0], factors[1]);
                        }));
  }

private:
  Value* limb(Value* a, unsigned index) {
    return ir.CreateTrunc(ir.CreateLShr(a, 64 * index), ir.getInt64Ty());
  }

  /// a times one limb. The even limbs' products do not overlap, nor do the odd ones'.
  Value* timesLimb(Value* a, Value* factor, llvm::Type* wide) {
    Value* rows[2] = {Emitter::number(wide, 0), Emitter::number(wide, 0)};
    for (unsigned i = 0; i < limbs_; ++i) {
      Value* piece =
          ir.CreateMul(ir.CreateZExt(limb(a, i), ir.getInt128Ty()), ir.CreateZExt(factor, ir.getInt128Ty()));
      rows[i % 2] = ir.CreateOr(ir.CreateShl(ir.CreateZExt(piece, wide), 64 * i), rows[i % 2]);
    }
    return ir.CreateAdd(rows[0], rows[1]);
  }

  Value* product(Value* a, Value* b) {
    bool hasSpareBit = field().bits() < 64 * limbs_;
    llvm::Type* wide = ir.getIntNTy(64 * (limbs_ + (hasSpareBit ? 1 : 2)));
    Value* negatedInverse = Emitter::number(ir.getInt64Ty(), -inverseModuloPowerOfTwo(field().modulus, 64));
    Value* total = Emitter::number(wide, 0);
    for (unsigned i = 0; i < limbs_; ++i) {
      total = ir.CreateAdd(timesLimb(a, limb(b, i), wide), total);
      Value* quotient = ir.CreateMul(limb(total, 0), negatedInverse);
      total = ir.CreateLShr(ir.CreateAdd(total, timesLimb(prime_, quotient, wide)), 64);
    }
    Value* widePrime = ir.CreateZExt(prime_, wide);
    return ir.CreateTrunc(
        ir.CreateSelect(ir.CreateICmpULT(total, widePrime), total, ir.CreateSub(total, widePrime)), type());
  }

  unsigned limbs_;
  Value* prime_;
};

} // namespace

std::unique_ptr<Arithmetic> narrowMontgomeryArithmetic(Emitter& ir, const abi::BaseField& field,
                                                       unsigned lanes) {
  return std::make_unique<NarrowMontgomery>(ir, field, lanes);
}

std::unique_ptr<Arithmetic> wideMontgomeryArithmetic(Emitter& ir, const abi::BaseField& field) {
  return std::make_unique<WideMontgomery>(ir, field);
}

} // namespace spc::codegen
