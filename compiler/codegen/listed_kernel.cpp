#include "compiler/codegen/functions.h"
#include "compiler/codegen/kernel_listing.h"

// The interpreter of a KernelListing, generated once for a module with the field's own vector arithmetic.
namespace spc::codegen {
namespace {

/// What stands before a listing's instructions. Sections are bounded by offsets in bytes from its start.
struct ListingHeader {
  uint32_t firstOfStep = 0, firstOfFinish = 0, end = 0;
  uint32_t blockLanes = 0, scratchBytes = 0;
  uint32_t hasDepth = 0, reduces = 0;
};

Value* loadCount(Emitter& ir, Value* record, size_t offset) {
  return ir.CreateZExt(ir.load(ir.getInt32Ty(), ir.at(record, offset)), ir.getInt64Ty());
}

/// Emits the function that runs one section on one block.
class SectionEmitter {
public:
  static llvm::Function* define(const Context& context) {
    Emitter& ir = context.ir;
    llvm::Type *pointer = ir.getPtrTy(), *count = ir.getInt64Ty();
    return ir.define("interpret.section", ir.getVoidTy(),
                     {pointer, pointer, pointer, pointer, pointer, count, count, count, count, count, count},
                     [&](const Values& parameters) {
                       SectionEmitter(context, parameters).emit(parameters[9], parameters[10]);
                       return nullptr;
                     });
  }

private:
  using Op = KernelListing::Op;
  using Instruction = KernelListing::Instruction;

  SectionEmitter(const Context& context, const Values& parameters)
      : ir(context.ir), field_(context.vector), base_(field_.base()), scalar_(context.scalar.base()),
        out_(parameters[0]), operands_(parameters[1]), constants_(parameters[2]), listing_(parameters[3]),
        scratch_(parameters[4]), firstLane_(parameters[5]), step_(parameters[7]),
        accumulates_(ir.CreateIsNotNull(parameters[8])), lanes_(parameters[6]) {}

  void emit(Value* begin, Value* end) {
    ir.repeat(begin, end, sizeof(Instruction), [&](Value* offset) {
      instruction_ = ir.at(listing_, offset);
      llvm::BasicBlock* next = ir.newBlock("next");
      llvm::SwitchInst* choice = ir.CreateSwitch(ir.load(ir.getInt32Ty(), instruction_), next);
      for (auto op = uint32_t{0}; op <= static_cast<uint32_t>(Op::Total); ++op) {
        llvm::BasicBlock* arm = ir.newBlock("op");
        choice->addCase(ir.getInt32(op), arm);
        ir.SetInsertPoint(arm);
        emitOp(static_cast<Op>(op));
        ir.CreateBr(next);
      }
      ir.SetInsertPoint(next);
    });
  }

  void emitOp(Op op) {
    switch (op) {
    case Op::Lanes: {
      Value* source = atLane(operandPlane(true), firstLane_);
      return assign([&](Value* lane) { return base_.loadFirst(atLane(source, lane), lanesFrom(lane)); });
    }
    case Op::Steps:
    case Op::Fixed:
      return fill(base_.broadcast(operandPlane(op == Op::Steps)));
    case Op::Constant:
      return fill(base_.broadcast(ir.at(constants_, member(offsetof(Instruction, a)), field_.wordBytes())));
    case Op::Zero:
      return fill(base_.constant(0));
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
      return emitInBase(op);
    case Op::MultiplyExtension:
      return emitProductInExtension();
    case Op::Plane:
      return;
    case Op::Store:
      return emitStore();
    case Op::Total:
      return emitTotal();
    }
  }

  Value* member(size_t offset) { return loadCount(ir, instruction_, offset); }
  Value* slot(size_t offset) { return ir.at(scratch_, member(offset)); }
  Value* atLane(Value* plane, Value* lane) { return ir.at(plane, lane, field_.wordBytes()); }

  /// Plane b of a stream.
  Value* planeOf(Value* stream) {
    Value* stride = ir.load(ir.getInt64Ty(), ir.at(stream, offsetof(abi::Stream, planeStride)));
    return ir.at(ir.load(ir.getPtrTy(), stream), ir.CreateMul(member(offsetof(Instruction, b)), stride));
  }

  Value* operandPlane(bool hasSteps) {
    Value* stream = ir.at(operands_, member(offsetof(Instruction, a)), sizeof(abi::Stream));
    Value* stride = ir.load(ir.getInt64Ty(), ir.at(stream, offsetof(abi::Stream, step)));
    return hasSteps ? ir.at(planeOf(stream), ir.CreateMul(step_, stride)) : planeOf(stream);
  }

  void forEachVector(llvm::function_ref<void(Value*)> body) {
    ir.repeat(ir.getInt64(0), lanes_, base_.lanes(), body);
  }

  /// How many lanes of the vector at `lane` belong to the block.
  Value* lanesFrom(Value* lane) {
    return ir.CreateBinaryIntrinsic(llvm::Intrinsic::umin, ir.CreateSub(lanes_, lane),
                                    ir.getInt64(base_.lanes()));
  }

  void assign(llvm::function_ref<Value*(Value*)> valueAt) {
    Value* out = slot(offsetof(Instruction, out));
    forEachVector([&](Value* lane) { base_.store(valueAt(lane), atLane(out, lane)); });
  }

  void fill(Value* value) {
    assign([&](Value*) { return value; });
  }

  void emitInBase(Op op) {
    Value *left = slot(offsetof(Instruction, a)), *right = slot(offsetof(Instruction, b));
    assign([&](Value* lane) {
      Value *a = base_.load(atLane(left, lane)), *b = base_.load(atLane(right, lane));
      return op == Op::Add        ? base_.add(a, b)
             : op == Op::Subtract ? base_.subtract(a, b)
                                  : base_.multiply(a, b);
    });
  }

  void emitProductInExtension() {
    auto slotsOf = [&](size_t offset) {
      Values slots;
      for (unsigned plane = 1; plane <= field_.degree(); ++plane)
        slots.push_back(slot(plane * sizeof(Instruction) + offset));
      return slots;
    };
    Values out = slotsOf(offsetof(Instruction, out)), left = slotsOf(offsetof(Instruction, a)),
           right = slotsOf(offsetof(Instruction, b));
    forEachVector([&](Value* lane) {
      Number a, b;
      for (unsigned plane = 0; plane < field_.degree(); ++plane) {
        a.push_back(base_.load(atLane(left[plane], lane)));
        b.push_back(base_.load(atLane(right[plane], lane)));
      }
      Number product = field_.isLarge() ? field_.multiplyByCall(a, b) : field_.multiply(a, b);
      for (unsigned plane = 0; plane < field_.degree(); ++plane)
        base_.store(product[plane], atLane(out[plane], lane));
    });
  }

  Value* plusOld(Arithmetic& arithmetic, Value* value, Value* place, Value* count) {
    auto added = [&] { return Values{arithmetic.add(value, arithmetic.loadFirst(place, count))}; };
    return ir.branch(accumulates_, added, [&] { return Values{value}; })[0];
  }

  void emitStore() {
    Value *source = slot(offsetof(Instruction, a)), *target = atLane(planeOf(out_), firstLane_);
    forEachVector([&](Value* lane) {
      Value* place = atLane(target, lane);
      Value* value = plusOld(base_, base_.load(atLane(source, lane)), place, lanesFrom(lane));
      if (base_.lanes() == 1)
        base_.store(value, place);
      else
        base_.storeFirst(value, place, lanesFrom(lane));
    });
  }

  void emitTotal() {
    Value *source = slot(offsetof(Instruction, a)), *target = planeOf(out_);
    Values sum = ir.loop(
        ir.getInt64(0), lanes_, base_.lanes(), {base_.constant(0)}, [&](Value* lane, const Values& before) {
          return Values{
              base_.add(before[0], base_.keepFirst(base_.load(atLane(source, lane)), lanesFrom(lane)))};
        });
    scalar_.store(plusOld(scalar_, base_.sumLanes(sum[0]), target, ir.getInt64(1)), target);
  }

  Emitter& ir;
  Extension& field_;
  Arithmetic &base_, &scalar_;
  Value *out_, *operands_, *constants_, *listing_, *scratch_;
  /// The block is `lanes_` lanes from `firstLane_` on.
  Value *firstLane_, *step_, *accumulates_, *lanes_;
  Value* instruction_ = nullptr;
};

/// Calls `use` with aligned memory. It is on the stack if any thread can spare that much, and otherwise
/// comes from `operator new`, whose failure unwinds through the kernel like any other.
void withScratch(Emitter& ir, Value* bytes, llvm::function_ref<void(Value*)> use) {
  constexpr uint64_t stackBytes = 40 << 10, cacheLine = 64;
  llvm::Type *pointer = ir.getPtrTy(), *size = ir.getIntPtrTy(ir.module.getDataLayout());
  Value* onStack = ir.scratch(ir.getInt8Ty(), stackBytes + cacheLine);
  Value* isLarge = ir.CreateICmpUGT(bytes, ir.getInt64(stackBytes));
  auto allocate = [&] {
    Value* padded = ir.CreateTrunc(ir.CreateAdd(bytes, ir.getInt64(cacheLine)), size);
    return Values{ir.CreateCall(ir.module.getOrInsertFunction("_Znwm", pointer, size), {padded})};
  };
  Value* memory = ir.branch(isLarge, allocate, [&] { return Values{onStack}; })[0];
  use(ir.at(memory, ir.CreateAnd(ir.CreateNeg(ir.CreatePtrToInt(memory, ir.getInt64Ty())), cacheLine - 1)));
  ir.when(isLarge,
          [&] { ir.CreateCall(ir.module.getOrInsertFunction("_ZdlPv", ir.getVoidTy(), pointer), {memory}); });
}

/// Takes an abi::Kernel's parameters, and then a listing.
void interpretKernel(const Context& context, const Values& parameters) {
  Emitter& ir = context.ir;
  Value *lanes = parameters[3], *accumulate = parameters[5], *listing = parameters[6], *zero = ir.getInt64(0);
  auto header = [&](size_t offset) { return loadCount(ir, listing, offset); };
  Value *firstOfStep = header(offsetof(ListingHeader, firstOfStep)),
        *firstOfFinish = header(offsetof(ListingHeader, firstOfFinish)),
        *blockLanes = header(offsetof(ListingHeader, blockLanes));
  Value* depth = ir.CreateSelect(ir.CreateIsNull(header(offsetof(ListingHeader, hasDepth))), ir.getInt64(1),
                                 parameters[4]);
  Value* blocks = ir.CreateUDiv(ir.CreateAdd(lanes, ir.CreateSub(blockLanes, ir.getInt64(1))), blockLanes);
  llvm::Function* section = SectionEmitter::define(context);

  withScratch(ir, header(offsetof(ListingHeader, scratchBytes)), [&](Value* scratch) {
    auto run = [&](Value* block, Value* step, Value* begin, Value* end) {
      Value* first = ir.CreateMul(block, blockLanes);
      Value* count = ir.CreateBinaryIntrinsic(llvm::Intrinsic::umin, ir.CreateSub(lanes, first), blockLanes);
      // A reduce's later blocks add to what the first has stored.
      Value* adds = ir.CreateOr(accumulate, ir.CreateMul(block, header(offsetof(ListingHeader, reduces))));
      ir.CreateCall(section, {parameters[0], parameters[1], parameters[2], listing, scratch, first, count,
                              step, adds, begin, end});
    };
    run(zero, zero, ir.getInt64(sizeof(ListingHeader)), firstOfStep);
    ir.repeat(zero, blocks, 1, [&](Value* block) {
      ir.repeat(zero, depth, 1, [&](Value* step) { run(block, step, firstOfStep, firstOfFinish); });
      run(block, zero, firstOfFinish, header(offsetof(ListingHeader, end)));
    });
  });
}

std::vector<std::byte> encodeListing(const plan::KernelSpec& spec, const Extension& field) {
  KernelListing listing = listKernel(spec, field.degree(), field.base().lanes() * field.wordBytes());
  auto offsetOf = [](size_t place) {
    return static_cast<uint32_t>(sizeof(ListingHeader) + place * sizeof(KernelListing::Instruction));
  };
  ListingHeader header{.firstOfStep = offsetOf(listing.firstOfStep),
                       .firstOfFinish = offsetOf(listing.firstOfFinish),
                       .end = offsetOf(listing.instructions.size()),
                       .blockLanes = listing.slotBytes / field.wordBytes(),
                       .scratchBytes = listing.scratchBytes,
                       .hasDepth = spec.depth != plan::KernelSpec::Depth::Never,
                       .reduces = spec.reduces};
  std::vector<std::byte> bytes;
  llvm::append_range(bytes, std::as_bytes(std::span(&header, 1)));
  llvm::append_range(bytes, std::as_bytes(std::span(listing.instructions)));
  return bytes;
}

} // namespace

llvm::Function* emitListed(const Context& context, const std::string& name, const plan::KernelSpec& spec) {
  Emitter& ir = context.ir;
  llvm::Type *pointer = ir.getPtrTy(), *count = ir.getInt64Ty();
  llvm::Function* interpreter =
      ir.defineOnce("interpret.kernel." + std::to_string(context.vector.degree()), ir.getVoidTy(),
                    {pointer, pointer, pointer, count, count, count, pointer}, [&](const Values& parameters) {
                      interpretKernel(context, parameters);
                      return nullptr;
                    });
  return ir.define(
      name, ir.getVoidTy(), {pointer, pointer, pointer, count, count, count}, [&](Values arguments) {
        arguments.push_back(ir.defineData(name + ".listing", encodeListing(spec, context.vector)));
        ir.CreateCall(interpreter, arguments);
        return nullptr;
      });
}

} // namespace spc::codegen
