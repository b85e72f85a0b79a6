#include "compiler/codegen/functions.h"

// Moves and multiplies lines of 512 packed bits. LLVM cuts a line into as many vectors as the CPU needs.
namespace spc::codegen {
namespace {

constexpr uint64_t limbsInLine = 8, bytesInLine = 64;

llvm::Type* lineType(Emitter& ir) { return llvm::FixedVectorType::get(ir.getInt64Ty(), limbsInLine); }

// Limb by limb, the bits from s on are those of the load at the same byte shifted down by s, and those of the
// load one byte later shifted up by 8 - s. Where the two overlap they agree.
Value* bitsOfTerm(Emitter& ir, Value* bits, Value* position, Value* repeats) {
  Value *byte = ir.at(bits, ir.CreateAShr(position, 3)), *inByte = ir.CreateAnd(position, 7);
  auto inEachLimb = [&](Value* limb) { return ir.CreateVectorSplat(limbsInLine, limb); };
  return ir.branch(
      repeats,
      [&] {
        Value* shifted = ir.CreateLShr(ir.CreateZExt(ir.load(ir.getInt8Ty(), byte), ir.getInt64Ty()), inByte);
        return Values{inEachLimb(ir.CreateNeg(ir.CreateAnd(shifted, 1)))};
      },
      [&] {
        // The terms' scattered loads hide from the CPU that the table is read in order.
        constexpr uint64_t ahead = 2048;
        ir.prefetch(ir.at(byte, ahead));
        return Values{ir.CreateOr(ir.CreateLShr(ir.load(lineType(ir), byte), inEachLimb(inByte)),
                                  ir.CreateShl(ir.load(lineType(ir), ir.at(byte, 1)),
                                               inEachLimb(ir.CreateSub(ir.getInt64(8), inByte))))};
      })[0];
}

llvm::Function* emitGatherLines(Emitter& ir) {
  llvm::Type *pointer = ir.getPtrTy(), *number = ir.getInt64Ty();
  Value* empty = llvm::Constant::getNullValue(lineType(ir));
  return ir.define(
      "gather_lines", ir.getVoidTy(), {pointer, pointer, number, pointer, number}, [&](const Values& given) {
        // Carried along: the last term's line, and what that line has so far.
        ir.loop(ir.getInt64(0), given[4], 1, {ir.getInt64(0), empty}, [&](Value* index, const Values& last) {
          Value* term = ir.at(given[3], index, sizeof(abi::LineTerm));
          auto member = [&](llvm::Type* type, size_t offset) { return ir.load(type, ir.at(term, offset)); };
          Value* line = ir.CreateZExt(member(ir.getInt32Ty(), offsetof(abi::LineTerm, line)), number);
          Value* bits = bitsOfTerm(
              ir, given[1], ir.CreateAdd(member(number, offsetof(abi::LineTerm, position)), given[2]),
              ir.CreateIsNotNull(member(ir.getInt32Ty(), offsetof(abi::LineTerm, repeats))));
          Value* soFar = ir.CreateOr(ir.CreateSelect(ir.CreateICmpEQ(line, last[0]), last[1], empty),
                                     ir.CreateAnd(bits, member(lineType(ir), offsetof(abi::LineTerm, mask))));
          ir.store(soFar, ir.at(given[0], line, bytesInLine));
          return Values{line, soFar};
        });
        return nullptr;
      });
}

llvm::Function* emitAndLines(Emitter& ir) {
  llvm::Type* pointer = ir.getPtrTy();
  return ir.define("and_lines", ir.getVoidTy(), {pointer, pointer, pointer, pointer, ir.getInt64Ty()},
                   [&](const Values& given) {
                     auto eachLine = [&](bool adds) {
                       ir.repeat(ir.getInt64(0), given[4], 1, [&](Value* line) {
                         auto read = [&](Value* block) {
                           return ir.load(lineType(ir), ir.at(block, line, bytesInLine));
                         };
                         Value* product = ir.CreateAnd(read(given[1]), read(given[2]));
                         ir.store(adds ? ir.CreateXor(product, read(given[3])) : product,
                                  ir.at(given[0], line, bytesInLine));
                       });
                     };
                     ir.when(ir.CreateIsNotNull(given[3]), [&] { eachLine(true); }, [&] { eachLine(false); });
                     return nullptr;
                   });
}

} // namespace

std::vector<llvm::Constant*> emitLineOps(const Context& context) {
  if (context.scalar.base().field().isBinary)
    return {emitGatherLines(context.ir), emitAndLines(context.ir)};
  llvm::Constant* none = llvm::ConstantPointerNull::get(context.ir.getPtrTy());
  return {none, none};
}

} // namespace spc::codegen
