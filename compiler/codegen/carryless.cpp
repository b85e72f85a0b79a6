#include "compiler/codegen/carryless.h"

#include <llvm/IR/IntrinsicsAArch64.h>
#include <llvm/IR/IntrinsicsX86.h>

namespace spc::codegen {
namespace {

// Keep every fifth bit of each factor, and multiply them as integers. At most 13 terms meet in one place, so
// their carries never reach the next place that is in use, and each place's lowest bit is its sum over GF(2).
Value* productByIntegers(Emitter& ir, Value* a, Value* b) {
  constexpr unsigned spacing = 5;
  llvm::Type* wide = ir.getInt128Ty();
  auto everyFifth = [&](Value* value, unsigned first) {
    mpz_class mask;
    for (unsigned bit = first; bit < 128; bit += spacing)
      mpz_setbit(mask.get_mpz_t(), bit);
    return ir.CreateZExt(ir.CreateAnd(value, Emitter::number(value->getType(), mask)), wide);
  };
  Value* product = Emitter::number(wide, 0);
  for (unsigned place = 0; place < spacing; ++place) {
    Value* sum = Emitter::number(wide, 0);
    for (unsigned i = 0; i < spacing; ++i)
      sum = ir.CreateXor(ir.CreateMul(everyFifth(a, i), everyFifth(b, (place + spacing - i) % spacing)), sum);
    product = ir.CreateOr(everyFifth(sum, place), product);
  }
  return product;
}

} // namespace

Value* carrylessProduct(Emitter& ir, Value* a, Half ofA, Value* b, Half ofB) {
  auto halfOfA = static_cast<uint8_t>(ofA), halfOfB = static_cast<uint8_t>(ofB);
  if (ir.target.carryless() == Carryless::Pclmul) {
    uint64_t bits = a->getType()->getPrimitiveSizeInBits();
    return ir.CreateIntrinsic(bits == 512   ? llvm::Intrinsic::x86_pclmulqdq_512
                              : bits == 256 ? llvm::Intrinsic::x86_pclmulqdq_256
                                            : llvm::Intrinsic::x86_pclmulqdq,
                              {}, {a, b, ir.getInt8(halfOfA | halfOfB << 4)});
  }
  Values limbs = {ir.CreateExtractElement(a, halfOfA), ir.CreateExtractElement(b, halfOfB)};
  if (ir.target.carryless() == Carryless::Pmull)
    return ir.CreateBitCast(ir.CreateIntrinsic(llvm::Intrinsic::aarch64_neon_pmull64, {}, limbs),
                            a->getType());
  llvm::Function* portable =
      ir.defineOnce("carryless", ir.getInt128Ty(), {ir.getInt64Ty(), ir.getInt64Ty()},
                    [&](const Values& factors) { return productByIntegers(ir, factors[0], factors[1]); });
  return ir.CreateBitCast(ir.CreateCall(portable, limbs), a->getType());
}

} // namespace spc::codegen
