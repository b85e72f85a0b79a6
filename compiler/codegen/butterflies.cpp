#include "compiler/codegen/functions.h"

#include <map>

// The passes of the encoder, as abi::FieldOps describes them. Nearly all their time is products with a
// twiddle that many words share, so each twiddle is first made a Multiplier.
namespace spc::codegen {
namespace {

/// Emits `count` independent pieces of straight code, and then deals their instructions out in turn. A
/// butterfly is one long chain, and a CPU looks too few instructions ahead to overlap chains that follow each
/// other.
void emitInTurns(Emitter& ir, unsigned count, llvm::function_ref<void(unsigned)> piece) {
  llvm::BasicBlock* block = ir.GetInsertBlock();
  std::multimap<size_t, llvm::Instruction*> ranked;
  for (unsigned index = 0; index < count; ++index) {
    auto before = static_cast<ptrdiff_t>(block->size());
    piece(index);
    size_t rank = 0;
    for (llvm::Instruction& instruction : llvm::drop_begin(*block, before))
      ranked.emplace(rank++, &instruction);
  }
  SPC_ASSERT(ir.GetInsertBlock() == block);
  for (const auto& [rank, instruction] : ranked)
    instruction->moveBefore(*block, block->end());
}

/// The parameters of an abi::FieldOps::Butterflies, and the loops over them.
class Pass {
public:
  Pass(Emitter& ir, const Values& parameters)
      : ir_(ir), words_(parameters[0]), twiddles_(parameters[1]), first_(parameters[2]),
        blocks_(parameters[3]), stride_(parameters[4]), width_(parameters[5]) {}

  /// Makes `passes` passes on each block, with so many `vectors` of each part in registers.
  void emitAlongParts(Arithmetic& base, unsigned passes, unsigned vectors = 1) const {
    unsigned wordBytes = base.field().wordBytes(), parts = 1U << passes;
    ir_.repeat(ir_.getInt64(0), blocks_, 1, [&](Value* block) {
      // In the order of a heap: the block's own, and then those of its halves.
      std::vector<Arithmetic::Multiplier> twiddles;
      for (unsigned pass = 0; pass < passes; ++pass) {
        Value* at = ir_.at(twiddles_, ir_.CreateAdd(first_, block), wordBytes << pass);
        for (unsigned part = 0; part < 1U << pass; ++part)
          twiddles.push_back(base.multiplier(base.broadcast(ir_.at(at, part * wordBytes))));
      }
      Values starts = {ir_.at(words_, ir_.CreateMul(block, stride_), parts * wordBytes)};
      while (starts.size() < parts)
        starts.push_back(ir_.at(starts.back(), stride_, wordBytes));
      ir_.repeat(ir_.getInt64(0), width_, base.lanes() * vectors, [&](Value* lane) {
        // Entry part * vectors + i is the part's i-th vector.
        Values places, held;
        for (Value* start : starts)
          for (unsigned i = 0; i < vectors; ++i)
            places.push_back(ir_.at(ir_.at(start, lane, wordBytes), i * base.lanes() * wordBytes));
        for (Value* place : places)
          held.push_back(base.load(place));
        for (unsigned half = held.size() / 2, groups = 1; half >= vectors; half /= 2, groups *= 2) {
          emitInTurns(ir_, held.size() / 2, [&](unsigned pair) {
            unsigned group = pair / half, low = pair + group * half;
            butterfly(base, held[low], held[low + half], twiddles[groups - 1 + group]);
          });
        }
        for (size_t i = 0; i < held.size(); ++i)
          base.store(held[i], places[i]);
      });
    });
  }

  /// One pass, by the widest means that fits: along the halves, or across blocks, or else word by word.
  void emitAnyWidth(Arithmetic& vector, Arithmetic& scalar) const {
    if (vector.lanes() == 1)
      return emitAlongParts(vector, 1);
    ir_.when(
        fillsVectors(vector, width_), [&] { emitAlongParts(vector, 1); },
        [&] { emitShortHalves(vector, scalar, vector.lanes() / 2); });
  }

private:
  static void butterfly(Arithmetic& base, Value*& x, Value*& y, const Arithmetic::Multiplier& twiddle) {
    Value* turned = base.multiplyBy(y, twiddle);
    y = base.subtract(x, turned);
    x = base.add(x, turned);
  }

  Value* fillsVectors(const Arithmetic& vector, Value* words) const {
    return ir_.CreateIsNull(ir_.CreateAnd(words, vector.lanes() - 1));
  }

  /// Tries `half` and each lower power of two.
  void emitShortHalves(Arithmetic& vector, Arithmetic& scalar, unsigned half) const {
    if (half == 0)
      return emitAlongParts(scalar, 1);
    Value* fits =
        ir_.CreateAnd({ir_.CreateICmpEQ(stride_, ir_.getInt64(half)), ir_.CreateICmpEQ(width_, stride_),
                       fillsVectors(vector, ir_.CreateMul(blocks_, stride_))});
    ir_.when(
        fits, [&] { emitAcrossBlocks(vector, half); }, [&] { emitShortHalves(vector, scalar, half / 2); });
  }

  /// For halves shorter than a vector, as in the last passes over few rows. Two vectors hold several blocks,
  /// and are shuffled into one of low halves and one of high halves.
  void emitAcrossBlocks(Arithmetic& base, unsigned half) const {
    unsigned wordBytes = base.field().wordBytes(), lanes = base.lanes();
    auto shuffled = [&](Value* a, Value* b, const auto& sourceOf) {
      std::vector<int> sources(lanes);
      for (unsigned lane = 0; lane < lanes; ++lane)
        sources[lane] = static_cast<int>(sourceOf(lane));
      return ir_.CreateShuffleVector(a, b, sources);
    };
    auto lowWord = [&](unsigned lane) { return lane / half * 2 * half + lane % half; };
    auto laneOf = [&](unsigned word) {
      return word / (2 * half) * half + word % half + word / half % 2 * lanes;
    };
    ir_.repeat(ir_.getInt64(0), blocks_, lanes / half, [&](Value* block) {
      Value *firstAt = ir_.at(words_, block, 2 * half * wordBytes),
            *secondAt = ir_.at(firstAt, lanes * wordBytes);
      Value *first = base.load(firstAt), *second = base.load(secondAt);
      Value* twiddles = base.load(ir_.at(twiddles_, ir_.CreateAdd(first_, block), wordBytes));
      Value *x = shuffled(first, second, lowWord),
            *y = shuffled(first, second, [&](unsigned lane) { return lowWord(lane) + half; });
      butterfly(base, x, y,
                base.multiplier(shuffled(twiddles, twiddles, [&](unsigned lane) { return lane / half; })));
      base.store(shuffled(x, y, laneOf), firstAt);
      base.store(shuffled(x, y, [&](unsigned word) { return laneOf(word + lanes); }), secondAt);
    });
  }

  Emitter& ir_;
  Value *words_, *twiddles_, *first_, *blocks_, *stride_, *width_;
};

llvm::Function* definePass(Emitter& ir, const std::string& name, llvm::function_ref<void(const Pass&)> body) {
  llvm::Type *pointer = ir.getPtrTy(), *count = ir.getInt64Ty();
  return ir.define(name, ir.getVoidTy(), {pointer, pointer, count, count, count, count, pointer},
                   [&](const Values& parameters) {
                     body(Pass(ir, parameters));
                     return nullptr;
                   });
}

llvm::Function* emitHalfButterflies(Emitter& ir, Arithmetic& base) {
  llvm::Type* pointer = ir.getPtrTy();
  return ir.define(
      "butterflies.half", ir.getVoidTy(), {pointer, pointer, pointer, pointer, ir.getInt64Ty(), pointer},
      [&](const Values& parameters) {
        Arithmetic::Multiplier twiddle = base.multiplier(base.broadcast(parameters[3]));
        ir.repeat(ir.getInt64(0), parameters[4], base.lanes(), [&](Value* lane) {
          auto in = [&](unsigned table) { return ir.at(parameters[table], lane, base.field().wordBytes()); };
          Value* turned = base.multiplyBy(base.load(in(2)), twiddle);
          base.store(base.add(base.load(in(1)), turned), in(0));
        });
        return nullptr;
      });
}

} // namespace

std::vector<llvm::Constant*> emitButterflies(const Context& context) {
  Emitter& ir = context.ir;
  Arithmetic &vector = context.vector.base(), &scalar = context.scalar.base();
  // That makes four butterflies in turn, which keeps the vector units busy and still fits AVX-512's
  // registers.
  constexpr unsigned vectorsPerPart = 2;
  llvm::Constant* twoPasses = llvm::ConstantPointerNull::get(ir.getPtrTy());
  if (vector.lanes() != 1)
    twoPasses = definePass(ir, "butterflies.double",
                           [&](const Pass& pass) { pass.emitAlongParts(vector, 2, vectorsPerPart); });
  return {llvm::ConstantExpr::getIntToPtr(ir.getInt64(vector.lanes() * vectorsPerPart), ir.getPtrTy()),
          definePass(ir, "butterflies", [&](const Pass& pass) { pass.emitAnyWidth(vector, scalar); }),
          twoPasses, emitHalfButterflies(ir, vector)};
}

} // namespace spc::codegen
