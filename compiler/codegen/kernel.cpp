#include "compiler/codegen/combiner.h"
#include "compiler/codegen/functions.h"

namespace spc::codegen {
namespace {

using plan::Combiner;
using plan::KernelSpec;

// Past this many products of words, writing each one out costs more to compile than it saves.
bool isLongCombiner(const KernelSpec& spec, unsigned degree) {
  std::vector<bool> extensionOperands;
  extensionOperands.reserve(spec.arguments.size());
  for (const KernelSpec::Argument& argument : spec.arguments)
    extensionOperands.push_back(argument.isExtension);
  std::vector<bool> inExtension = spec.combiner.reaches(extensionOperands);
  size_t products = 0;
  for (const Combiner::Node& node : spec.combiner.nodes)
    if (node.op == Combiner::Op::Multiply && inExtension[node.a] && inExtension[node.b])
      products += size_t{degree} * degree;
  return products > 80;
}

/// Beside a few additions, a map's tests for a tail and for accumulating would be half of its work.
bool onlyAdds(const Combiner& combiner) {
  constexpr size_t mostNodes = 4;
  return combiner.nodes.size() <= mostNodes && std::ranges::find(combiner.nodes, Combiner::Op::Multiply,
                                                                 &Combiner::Node::op) == combiner.nodes.end();
}

class KernelEmitter {
public:
  KernelEmitter(const Context& context, const KernelSpec& spec, const Values& parameters)
      : ir(context.ir), field_(context.vector), base_(field_.base()), scalar_(context.scalar.base()),
        spec_(spec), combiner_(field_, spec.combiner, isLongCombiner(spec, field_.degree())),
        out_(readStream(parameters[0], 0)), constants_(parameters[2]), lanes_(parameters[3]),
        depth_(parameters[4]), accumulates_(ir.CreateIsNotNull(parameters[5])) {
    std::vector<bool> varies;
    for (const KernelSpec::Argument& argument : spec.arguments) {
      operands_.push_back(readStream(parameters[1], operands_.size()));
      if (argument.storage.isNarrow())
        operands_.back().entryBytes = argument.storage.bytes;
      coordinates_.push_back(argument.isExtension ? field_.degree() : 1);
      varies.push_back(argument.access != KernelSpec::Access::Fixed);
    }
    std::vector<bool> isFixed = spec.combiner.reaches(varies);
    isFixed.flip();
    combiner_.hoist(isFixed, leavesAt(nullptr, nullptr));
  }

  void emit() {
    if (spec_.reduces)
      emitReduce();
    else if (spec_.depth == KernelSpec::Depth::Sometimes)
      ir.when(ir.CreateICmpEQ(depth_, ir.getInt64(1)), [&] { emitMap(false); }, [&] { emitMap(true); });
    else if (spec_.depth == KernelSpec::Depth::Never && base_.lanes() > 1 && onlyAdds(spec_.combiner))
      ir.when(storesWholeVectors(), [&] { emitPlainMap(); }, [&] { emitMap(false); });
    else
      emitMap(spec_.depth == KernelSpec::Depth::Usually);
  }

private:
  struct Stream {
    Value *data, *planeStride, *step;
    unsigned entryBytes;
  };

  Stream readStream(Value* streams, size_t index) {
    Value* stream = ir.at(streams, index * sizeof(abi::Stream));
    return {ir.load(ir.getPtrTy(), stream),
            ir.load(ir.getInt64Ty(), ir.at(stream, offsetof(abi::Stream, planeStride))),
            ir.load(ir.getInt64Ty(), ir.at(stream, offsetof(abi::Stream, step))), field_.wordBytes()};
  }

  Value* address(const Stream& stream, unsigned plane, Value* lane, Value* step) {
    Value* pointer = plane == 0 ? stream.data : ir.at(stream.data, stream.planeStride, plane);
    if (lane != nullptr)
      pointer = ir.at(pointer, lane, stream.entryBytes);
    return step == nullptr ? pointer : ir.at(pointer, ir.CreateMul(step, stream.step));
  }

  /// A map over GF(2^128) waits for its carry-less products, and so has room for the instructions.
  bool readsAhead(Value* step) const {
    return spec_.reduces || (step != nullptr && spec_.depth == KernelSpec::Depth::Sometimes) ||
           (!base_.hasIntegerLanes() && !onlyAdds(spec_.combiner));
  }

  // Callers go through many streams a short block at a time, which hardware prefetchers lose track of.
  void prefetchAhead(Value* pointer, bool isOneOfManyNarrow) {
    // A stream passes this many bytes in about the time that memory takes to answer.
    ir.prefetch(ir.at(pointer, isOneOfManyNarrow ? uint64_t{512} : uint64_t{4096}));
  }

  CombinerEmitter::Leaves leavesAt(Value* lane, Value* step) {
    return [this, lane, step](const Combiner::Node& node) {
      if (node.op == Combiner::Op::Constant)
        return field_.broadcast(ir.at(constants_, node.a * field_.wordBytes()), 1);
      bool hasLanes = spec_.arguments[node.a].access == KernelSpec::Access::Lanes;
      abi::Storage storage = spec_.arguments[node.a].storage;
      Number value;
      for (unsigned plane = 0; plane < coordinates_[node.a]; ++plane) {
        Value* pointer = address(operands_[node.a], plane, hasLanes ? lane : nullptr, step);
        value.push_back(storage.isNarrow() ? base_.loadNarrow(pointer, storage)
                        : hasLanes         ? base_.loadFirst(pointer, ir.CreateSub(lanes_, lane))
                                           : base_.broadcast(pointer));
        bool isOneOfManyNarrow = step != nullptr && storage.isNarrow();
        if (hasLanes && (isOneOfManyNarrow || readsAhead(step)))
          prefetchAhead(pointer, isOneOfManyNarrow);
      }
      return value;
    };
  }

  using LeavesAt = llvm::function_ref<CombinerEmitter::Leaves(Value*)>;

  /// The combiner's sum over a loop, reduced as seldom as the field allows.
  Number sumOver(Value* begin, Value* end, uint64_t stride, LeavesAt leaves) {
    uint64_t stretch = base_.mostTurns() * stride;
    if (stretch == 0)
      return field_.wrap(sumColumns(begin, end, stride, leaves, {}));
    Values zeros(combiner_.rootColumns(coordinates_), base_.constant(0));
    return field_.wrap(ir.loop(begin, end, stretch, zeros, [&](Value* first, const Values& before) {
      Value* last =
          ir.CreateBinaryIntrinsic(llvm::Intrinsic::umin, ir.CreateAdd(first, ir.getInt64(stretch)), end);
      return sumColumns(first, last, stride, leaves, before);
    }));
  }

  /// The same by column, reduced once at the end. It starts from `before`, unless that is empty.
  Values sumColumns(Value* begin, Value* end, uint64_t stride, LeavesAt leaves, const Values& before) {
    Values empty = base_.emptySum(), initial;
    size_t columns = combiner_.rootColumns(coordinates_), width = empty.size();
    for (size_t column = 0; column < columns; ++column)
      llvm::append_range(initial, before.empty() ? empty : base_.accumulate(empty, {}, {before[column]}));
    auto columnOf = [&](const Values& all, size_t column) {
      return Values(all.begin() + column * width, all.begin() + (column + 1) * width);
    };
    Values totals = ir.loop(begin, end, stride, initial, [&](Value* index, const Values& carried) {
      Columns terms = CombinerEmitter(combiner_).unreducedRoot(leaves(index));
      SPC_ASSERT(terms.size() == columns);
      Values next;
      for (size_t column = 0; column < columns; ++column)
        llvm::append_range(
            next, base_.accumulate(columnOf(carried, column), terms.products[column], terms.addends[column]));
      return next;
    });
    Values reduced;
    for (size_t column = 0; column < columns; ++column)
      reduced.push_back(base_.reduce(columnOf(totals, column)));
    return reduced;
  }

  Number plusOld(Arithmetic& arithmetic, const Number& value, Value* lane) {
    auto added = [&] {
      Value* count = lane != nullptr ? ir.CreateSub(lanes_, lane) : ir.getInt64(1);
      Number sum;
      for (unsigned plane = 0; plane < value.size(); ++plane)
        sum.push_back(
            arithmetic.add(value[plane], arithmetic.loadFirst(address(out_, plane, lane, nullptr), count)));
      return sum;
    };
    return ir.branch(accumulates_, added, [&] { return value; });
  }

  Value* storesWholeVectors() {
    Value* tail = ir.CreateURem(lanes_, ir.getInt64(base_.lanes()));
    return ir.CreateAnd(ir.CreateIsNull(tail), ir.CreateNot(accumulates_));
  }

  void store(const Number& value, Value* lane) {
    for (unsigned plane = 0; plane < value.size(); ++plane)
      base_.store(value[plane], address(out_, plane, lane, nullptr));
  }

  void emitPlainMap() {
    ir.repeat(ir.getInt64(0), lanes_, base_.lanes(), [&](Value* lane) {
      store(CombinerEmitter(combiner_).value(spec_.combiner.root(), leavesAt(lane, nullptr)), lane);
    });
  }

  void emitMap(bool hasDepth) {
    ir.repeat(ir.getInt64(0), lanes_, base_.lanes(), [&](Value* lane) {
      Number value =
          hasDepth ? sumOver(ir.getInt64(0), depth_, 1, [&](Value* step) { return leavesAt(lane, step); })
                   : CombinerEmitter(combiner_).value(spec_.combiner.root(), leavesAt(lane, nullptr));
      value = plusOld(base_, value, lane);
      Value* remaining = ir.CreateSub(lanes_, lane);
      auto storeAll = [&] { store(value, lane); };
      auto storeTail = [&] {
        for (unsigned plane = 0; plane < value.size(); ++plane)
          base_.storeFirst(value[plane], address(out_, plane, lane, nullptr), remaining);
      };
      if (base_.lanes() == 1)
        storeAll();
      else
        ir.when(ir.CreateICmpUGE(remaining, ir.getInt64(base_.lanes())), storeAll, storeTail);
    });
  }

  // The loop runs once for the whole vectors and once more for a tail, whose spare lanes are dropped
  // after the reduction. So the combiner is emitted once, with no mask inside.
  void emitReduce() {
    Value* width = ir.getInt64(base_.lanes());
    Value* tail = ir.CreateURem(lanes_, width);
    Value* whole = ir.CreateSub(lanes_, tail);
    Value* firstPass = ir.CreateZExt(ir.CreateIsNull(whole), ir.getInt64Ty());
    Value* passEnd = ir.CreateSelect(ir.CreateIsNull(tail), ir.getInt64(1), ir.getInt64(2));
    bool isExtension = std::ranges::any_of(coordinates_, [](unsigned count) { return count > 1; });
    Number zero(isExtension ? field_.degree() : 1, base_.constant(0));
    Number total = ir.loop(firstPass, passEnd, 1, zero, [&](Value* pass, const Number& before) {
      Value* isTail = ir.CreateIsNotNull(pass);
      Number sum = sumOver(ir.CreateSelect(isTail, whole, ir.getInt64(0)), whole, base_.lanes(),
                           [&](Value* lane) { return leavesAt(lane, nullptr); });
      for (Value*& coordinate : sum)
        coordinate = base_.keepFirst(coordinate, ir.CreateSelect(isTail, tail, width));
      return field_.add(before, sum);
    });
    for (Value*& coordinate : total)
      coordinate = base_.sumLanes(coordinate);
    total = plusOld(scalar_, total, nullptr);
    for (unsigned plane = 0; plane < total.size(); ++plane)
      scalar_.store(total[plane], address(out_, plane, nullptr, nullptr));
  }

  Emitter& ir;
  Extension& field_;
  Arithmetic &base_, &scalar_;
  const KernelSpec& spec_;
  CombinerEmitter combiner_;
  Stream out_;
  Value *constants_, *lanes_, *depth_, *accumulates_;
  std::vector<Stream> operands_;
  std::vector<unsigned> coordinates_;
};

} // namespace

llvm::Function* emitFunction(const Context& context, const std::string& name, const KernelSpec& spec) {
  Emitter& ir = context.ir;
  llvm::Type *pointer = ir.getPtrTy(), *count = ir.getInt64Ty();
  return ir.define(name, ir.getVoidTy(), {pointer, pointer, pointer, count, count, count},
                   [&](const Values& parameters) {
                     KernelEmitter(context, spec, parameters).emit();
                     return nullptr;
                   });
}

} // namespace spc::codegen
