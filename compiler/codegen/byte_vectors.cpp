#include "compiler/codegen/byte_vectors.h"

#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/IntrinsicsAArch64.h>
#include <llvm/IR/IntrinsicsX86.h>

namespace spc::codegen {

Value* ByteVectors::broadcast(Value* pointer, unsigned count) const {
  std::vector<int> sources(bytes_ / 8);
  for (unsigned limb = 0; limb < sources.size(); ++limb)
    sources[limb] = static_cast<int>(limb % (count / 8));
  Value* limbs = ir_.load(llvm::FixedVectorType::get(ir_.getInt64Ty(), count / 8), pointer);
  return ir_.CreateBitCast(ir_.CreateShuffleVector(limbs, sources), type_);
}

Value* ByteVectors::shuffle(Value* a, Value* b, llvm::function_ref<unsigned(unsigned)> sourceOf) const {
  std::vector<int> sources(bytes_);
  for (unsigned i = 0; i < bytes_; ++i)
    sources[i] = static_cast<int>(sourceOf(i));
  return ir_.CreateShuffleVector(a, b, sources);
}

// Each round is a perfect shuffle of the first half of the vectors with the second.
Values ByteVectors::interleave(Values vectors, unsigned unit, unsigned span) const {
  size_t half = vectors.size() / 2;
  for (size_t done = 1; done < vectors.size(); done *= 2) {
    Values next;
    for (size_t i = 0; i < vectors.size(); ++i) {
      next.push_back(shuffle(vectors[i / 2], vectors[half + i / 2], [&](unsigned byte) {
        unsigned place = byte % span / unit;
        return place % 2 * bytes_ + byte / span * span + i % 2 * span / 2 + place / 2 * unit + byte % unit;
      }));
    }
    vectors = next;
  }
  return vectors;
}

Value* ByteVectors::turnBits(Value* squares) const {
  llvm::Type* limbs = llvm::FixedVectorType::get(ir_.getInt64Ty(), bytes_ / 8);
  if (ir_.target.hasBitMatrices())
    return timesMatrices(ir_.CreateBitCast(llvm::ConstantInt::get(limbs, 0x8040201008040201), type_),
                         squares);
  // With its bytes reversed, a square is transposed by exchanging corners of 1, 2 and 4 bits a side.
  Value* bits = ir_.CreateBitCast(shuffle(squares, squares, [](unsigned byte) { return byte ^ 7; }), limbs);
  for (auto [distance, corners] : {std::pair<unsigned, uint64_t>{7, 0x00aa00aa00aa00aa},
                                   {14, 0x0000cccc0000cccc},
                                   {28, 0x00000000f0f0f0f0}}) {
    Value* difference = ir_.CreateAnd(ir_.CreateXor(bits, ir_.CreateLShr(bits, distance)), corners);
    bits = ir_.CreateXor(ir_.CreateXor(bits, difference), ir_.CreateShl(difference, distance));
  }
  return ir_.CreateBitCast(bits, type_);
}

Value* ByteVectors::timesMatrices(Value* bytes, Value* matrices) const {
  // LLVM 19 encodes a wrong offset where this instruction broadcasts its matrix from memory. An empty piece
  // of assembly keeps the matrix in a register.
  matrices = ir_.CreateCall(
      llvm::InlineAsm::get(llvm::FunctionType::get(type_, {type_}, false), "", "=v,0", false), {matrices});
  return ir_.CreateIntrinsic(bytes_ == 64   ? llvm::Intrinsic::x86_vgf2p8affineqb_512
                             : bytes_ == 32 ? llvm::Intrinsic::x86_vgf2p8affineqb_256
                                            : llvm::Intrinsic::x86_vgf2p8affineqb_128,
                             {}, {bytes, matrices, ir_.getInt8(0)});
}

Value* ByteVectors::lookUp(Value* tables, Value* nibbles) const {
  if (!ir_.target.isX86())
    return ir_.CreateIntrinsic(llvm::Intrinsic::aarch64_neon_tbl1, {type_}, {tables, nibbles});
  return ir_.CreateIntrinsic(bytes_ == 64   ? llvm::Intrinsic::x86_avx512_pshuf_b_512
                             : bytes_ == 32 ? llvm::Intrinsic::x86_avx2_pshuf_b
                                            : llvm::Intrinsic::x86_ssse3_pshuf_b_128,
                             {}, {tables, nibbles});
}

} // namespace spc::codegen
