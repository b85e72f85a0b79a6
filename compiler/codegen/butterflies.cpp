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

/// The parameters of abi::FieldOps::butterflies, and the loops over them.
class Pass {
public:
  Pass(Emitter& ir, const Values& parameters)
      : ir_(ir), words_(parameters[0]), twiddles_(parameters[1]), blocks_(parameters[2]),
        stride_(parameters[3]), width_(parameters[4]) {}

  /// By the widest means that fits: along the halves, or across blocks, or else word by word.
  void emit(Arithmetic& vector, Arithmetic& scalar) const {
    // Four butterflies in turns keep the vector units busy. More would not fit the registers, and nor would
    // so many words in limbs.
    unsigned vectorsAtOnce = vector.type()->isArrayTy() ? 2 : 4;
    if (vector.lanes() == 1 && vector.hasIntegerLanes())
      return emitAlongHalves(vector, 1);
    ir_.when(
        isMultiple(width_, vector.lanes() * vectorsAtOnce), [&] { emitAlongHalves(vector, vectorsAtOnce); },
        [&] {
          ir_.when(
              isMultiple(width_, vector.lanes()), [&] { emitAlongHalves(vector, 1); },
              [&] { emitShortHalves(vector, scalar, vector.lanes() / 2); });
        });
  }

private:
  static void butterfly(Arithmetic& base, Value*& x, Value*& y, const Arithmetic::Multiplier& twiddle) {
    Value* turned = base.multiplyBy(y, twiddle);
    if (base.field().isBinary) {
      x = base.add(x, turned);
      y = base.add(x, y);
    } else {
      y = base.subtract(x, turned);
      x = base.add(x, turned);
    }
  }

  Value* isMultiple(Value* words, unsigned powerOfTwo) const {
    return ir_.CreateIsNull(ir_.CreateAnd(words, powerOfTwo - 1));
  }

  void emitAlongHalves(Arithmetic& base, unsigned vectors) const {
    unsigned wordBytes = base.field().wordBytes(), vectorBytes = base.lanes() * wordBytes;
    ir_.repeat(ir_.getInt64(0), blocks_, 1, [&](Value* block) {
      Arithmetic::Multiplier twiddle = base.multiplier(base.broadcast(ir_.at(twiddles_, block, wordBytes)));
      Value* low = ir_.at(words_, ir_.CreateMul(block, stride_), 2 * wordBytes);
      Value* high = ir_.at(low, stride_, wordBytes);
      ir_.repeat(ir_.getInt64(0), width_, base.lanes() * vectors, [&](Value* lane) {
        Value *xAt = ir_.at(low, lane, wordBytes), *yAt = ir_.at(high, lane, wordBytes);
        Values x, y;
        for (unsigned i = 0; i < vectors; ++i) {
          x.push_back(base.load(ir_.at(xAt, i * vectorBytes)));
          y.push_back(base.load(ir_.at(yAt, i * vectorBytes)));
        }
        emitInTurns(ir_, vectors, [&](unsigned i) { butterfly(base, x[i], y[i], twiddle); });
        for (unsigned i = 0; i < vectors; ++i) {
          base.store(x[i], ir_.at(xAt, i * vectorBytes));
          base.store(y[i], ir_.at(yAt, i * vectorBytes));
        }
      });
    });
  }

  /// Tries `half` and each lower power of two.
  void emitShortHalves(Arithmetic& vector, Arithmetic& scalar, unsigned half) const {
    if (half == 0)
      return emitAlongHalves(scalar, 1);
    Value* fits =
        ir_.CreateAnd({ir_.CreateICmpEQ(stride_, ir_.getInt64(half)), ir_.CreateICmpEQ(width_, stride_),
                       isMultiple(ir_.CreateMul(blocks_, stride_), vector.lanes())});
    ir_.when(
        fits, [&] { emitAcrossBlocks(vector, half); }, [&] { emitShortHalves(vector, scalar, half / 2); });
  }

  /// For halves shorter than a vector, as in the last passes over few rows. Two vectors hold several blocks,
  /// and are shuffled into one of low halves and one of high halves.
  void emitAcrossBlocks(Arithmetic& base, unsigned half) const {
    unsigned wordBytes = base.field().wordBytes(), lanes = base.lanes();
    auto lowWord = [&](unsigned lane) { return lane / half * 2 * half + lane % half; };
    auto laneOf = [&](unsigned word) {
      return word / (2 * half) * half + word % half + word / half % 2 * lanes;
    };
    ir_.repeat(ir_.getInt64(0), blocks_, lanes / half, [&](Value* block) {
      Value *firstAt = ir_.at(words_, block, 2 * half * wordBytes),
            *secondAt = ir_.at(firstAt, lanes * wordBytes);
      Value *first = base.load(firstAt), *second = base.load(secondAt);
      Value* twiddles = base.loadFirst(ir_.at(twiddles_, block, wordBytes), ir_.getInt64(lanes / half));
      Value *x = base.shuffle(first, second, lowWord),
            *y = base.shuffle(first, second, [&](unsigned lane) { return lowWord(lane) + half; });
      butterfly(base, x, y, base.multiplier(base.shuffle(twiddles, twiddles, [&](unsigned lane) {
        return lane / half;
      })));
      base.store(base.shuffle(x, y, laneOf), firstAt);
      base.store(base.shuffle(x, y, [&](unsigned word) { return laneOf(word + lanes); }), secondAt);
    });
  }

  Emitter& ir_;
  Value *words_, *twiddles_, *blocks_, *stride_, *width_;
};

llvm::Function* emitHalfButterflies(Emitter& ir, Arithmetic& base) {
  llvm::Type* pointer = ir.getPtrTy();
  return ir.define(
      "butterflies.half", ir.getVoidTy(), {pointer, pointer, pointer, pointer, ir.getInt64Ty(), pointer},
      [&](const Values& parameters) {
        Arithmetic::Multiplier twiddle = base.multiplier(base.broadcast(parameters[3]));
        ir.repeat(ir.getInt64(0), parameters[4], base.lanes(), [&](Value* lane) {
          auto in = [&](unsigned table) { return ir.at(parameters[table], lane, base.field().wordBytes()); };
          // The encoder goes through a long message in several streams, a tile of this size at a time.
          constexpr uint64_t tileBytes = 4096;
          for (unsigned table : {1, 2})
            ir.prefetch(ir.at(in(table), tileBytes));
          Value* turned = base.multiplyBy(base.load(in(2)), twiddle);
          base.store(base.add(base.load(in(1)), turned), in(0));
        });
        return nullptr;
      });
}

} // namespace

std::vector<llvm::Constant*> emitButterflies(const Context& context) {
  Emitter& ir = context.ir;
  Arithmetic& vector = context.vector.base();
  llvm::Type *pointer = ir.getPtrTy(), *count = ir.getInt64Ty();
  llvm::Function* whole =
      ir.define("butterflies", ir.getVoidTy(), {pointer, pointer, count, count, count, pointer},
                [&](const Values& parameters) {
                  Pass(ir, parameters).emit(vector, context.scalar.base());
                  return nullptr;
                });
  return {llvm::ConstantExpr::getIntToPtr(ir.getInt64(vector.lanes()), pointer), whole,
          emitHalfButterflies(ir, vector)};
}

} // namespace spc::codegen
