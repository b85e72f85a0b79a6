#include "compiler/codegen/functions.h"
#include "compiler/codegen/scalar_ops.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/SHA256.h>

// Index arithmetic and hints. A node is emitted where it is first needed, inside the branches and loops that
// lead there. A loop that the plan has marked runs on vectors: nodes that change with its variable have a
// lane for each of several adjacent values, and the others are computed as scalars and copied to every lane.
namespace spc::codegen {
namespace {

using plan::ScalarSpec;

/// Emits the nodes of one function, as scalars or as vectors.
class NodeEmitter {
public:
  using Node = ScalarSpec::Node;
  using Op = ir::Op;
  using Arm = llvm::function_ref<Value*()>;

  NodeEmitter(Emitter& ir, Arithmetic& base, const ScalarSpec& spec, Value* frame)
      : ir(ir), spec(spec), ops(ir, base, spec, frame), values(spec.nodes.size()) {}
  virtual ~NodeEmitter() = default;

  Value* value(uint32_t id) {
    if (values[id] == nullptr) {
      for (uint32_t hoisted : spec.nodes[id].hoisted)
        value(hoisted);
      Value* result = compute(id);
      values[id] = result;
      emitted_.push_back(id);
    }
    return values[id];
  }

  /// Forgets afterwards what `emit` computed, which would not dominate later code.
  virtual Value* scoped(Arm emit) {
    size_t mark = emitted_.size();
    Value* result = emit();
    for (; emitted_.size() > mark; emitted_.pop_back())
      values[emitted_.back()] = nullptr;
    return result;
  }

  Value* choose(Value* condition, Arm ifTrue, Arm ifFalse) {
    return ir.branch(
        condition, [&] { return Values{scoped(ifTrue)}; }, [&] { return Values{scoped(ifFalse)}; })[0];
  }

  /// What the function writes, and what it writes on padding.
  Value* result() {
    if (spec.value)
      return ir.CreateTrunc(value(*spec.value), resultType());
    Values indices, sizes;
    for (const ScalarSpec::Digit& digit : spec.position) {
      indices.push_back(value(digit.node));
      sizes.push_back(spread(parameter(digit.size)));
    }
    return ops.position(indices, sizes);
  }
  Value* padding() const { return Emitter::number(resultType(), spec.value ? 0 : -1); }
  unsigned resultBytes() const { return spec.resultBytes(ops.base.field().wordBytes()); }

  virtual Value* parameter(int32_t index) const = 0;
  /// Gives a variable the value that its loop has reached.
  virtual void assign(uint32_t variable, Value* index) = 0;
  /// The table that a node reads, and the position there of its first lane.
  virtual Value* tableOf(uint32_t id) const = 0;
  virtual Value* entryPosition(const Node& node) = 0;

  Emitter& ir;
  const ScalarSpec& spec;
  ScalarOps ops;
  Values values;

protected:
  /// The operations that scalars and vectors do alike.
  virtual Value* compute(uint32_t id) {
    const Node& node = spec.nodes[id];
    if (node.op == Op::Sum || node.op == Op::Product || node.op == Op::Greatest)
      return reduction(node, 0, ops.ownValue(node));
    if (readsTable(node))
      return ops.load(node, tableOf(id), entryPosition(node));
    Values operands;
    for (uint32_t operand : node.operands)
      operands.push_back(value(operand));
    return ops.apply(node, operands);
  }

  static bool readsTable(const Node& node) {
    return node.op == Op::Read || node.op == Op::Lookup || node.op == Op::Sorted;
  }

  Value* spread(Value* scalar) const {
    return ops.base.lanes() == 1 ? scalar : ir.CreateVectorSplat(ops.base.lanes(), scalar);
  }

  /// Adds to `total` the terms of the reduction's variables from `level` on.
  virtual Value* reduction(const Node& node, size_t level, Value* total) {
    uint32_t operand = node.operands[level];
    if (level + 1 == node.operands.size())
      return ops.apply(node, {total, value(operand)});
    Value* size = parameter(spec.nodes[operand].parameter);
    return ir.loop(ir.getInt64(0), size, 1, {total}, [&](Value* index, const Values& carried) {
      assign(operand, index);
      return Values{scoped([&] { return reduction(node, level + 1, carried[0]); })};
    })[0];
  }

private:
  llvm::Type* resultType() const { return ops.integerType(8 * resultBytes()); }

  std::vector<uint32_t> emitted_;
};

class ScalarEmitter final : public NodeEmitter {
public:
  ScalarEmitter(const Context& context, const ScalarSpec& spec, const Values& parameters)
      : NodeEmitter(context.ir, context.scalar.base(), spec, parameters[0]), vectors(context.vector.base()),
        frame(parameters[0]), tables_(spec.nodes.size()) {
    for (uint32_t i = 0; i < spec.parameterCount; ++i)
      parameters_.push_back(ir.load(ir.getInt64Ty(), ir.at(parameters[1], i * sizeof(int64_t))));
    for (size_t id = 0; id < spec.nodes.size(); ++id) {
      const Node& node = spec.nodes[id];
      if (!readsTable(node))
        continue;
      size_t member = node.op == Op::Sorted ? offsetof(abi::Frame, sorted)
                      : node.limbs != 0     ? offsetof(abi::Frame, integers)
                                            : offsetof(abi::Frame, words);
      Value* byTable = ir.load(ir.getPtrTy(), ir.at(frame, member));
      tables_[id] = ir.load(ir.getPtrTy(), ir.at(byTable, parameters_[node.parameter], sizeof(void*)));
    }
  }

  Value* parameter(int32_t index) const override { return parameters_[index]; }
  void assign(uint32_t variable, Value* index) override { values[variable] = index; }

  /// Gives the function's variables their values, and returns whether none is on padding.
  Value* unpack(Value* assignment) {
    ops.assignment = assignment;
    Value* isValid = ir.getTrue();
    unsigned shift = 0;
    for (const ScalarSpec::Digit& variable : spec.variables) {
      values[variable.node] = ir.CreateAnd(ir.CreateLShr(assignment, shift), lowMask(variable.bits));
      isValid = ir.CreateAnd(ir.CreateICmpULT(values[variable.node], parameters_[variable.size]), isValid);
      shift += variable.bits;
    }
    return isValid;
  }

  void emitEntries(Value* begin, Value* end, Value* out) {
    auto emitRun = [&](Value* first, Value* last) {
      ir.repeat(first, last, 1, [&](Value* assignment) {
        Value* entry = choose(unpack(assignment), [&] { return result(); }, [&] { return padding(); });
        ir.store(entry, ir.at(out, ir.CreateSub(assignment, begin), resultBytes()));
      });
    };
    std::vector<uint32_t> shared = sharedByRow();
    if (shared.empty())
      return emitRun(begin, end);
    forEachRow(begin, end, [&](Value* first, Value* last) {
      auto emitRow = [&] {
        for (uint32_t id : shared)
          value(id);
        emitRun(first, last);
        return nullptr;
      };
      auto padRow = [&] {
        ir.repeat(first, last, 1, [&](Value* assignment) {
          ir.store(padding(), ir.at(out, ir.CreateSub(assignment, begin), resultBytes()));
        });
      };
      ir.when(unpack(first), [&] { scoped(emitRow); }, padRow);
    });
  }

  /// A *row* is an assignment of all the variables but the one in the lowest bits. Visits the part of each
  /// that lies in `begin..end`.
  void forEachRow(Value* begin, Value* end, llvm::function_ref<void(Value*, Value*)> visit) {
    uint64_t row = powerOfTwo(spec.variables[0].bits);
    ir.repeat(ir.CreateAnd(begin, ~(row - 1)), end, row, [&](Value* rowBegin) {
      Value* first = ir.CreateBinaryIntrinsic(llvm::Intrinsic::umax, rowBegin, begin);
      visit(first,
            ir.CreateBinaryIntrinsic(llvm::Intrinsic::umin, ir.CreateAdd(rowBegin, ir.getInt64(row)), end));
    });
  }

  /// Computes the last node from all the others, whose values `operands` points to.
  void emitStep(Value* assignment, Value* operands, Value* out) {
    ops.assignment = assignment;
    uint32_t last = spec.nodes.size() - 1;
    for (uint32_t id = 0; id < last; ++id) {
      Value* place = ir.load(ir.getPtrTy(), ir.CreateConstGEP1_64(ir.getPtrTy(), operands, id));
      unsigned width = spec.nodes[id].width;
      values[id] = width == 0 ? ops.base.load(place) : ir.load(ir.getIntNTy(width), place);
    }
    if (spec.nodes[last].width == 0)
      ops.base.store(value(last), out);
    else
      ir.store(value(last), out);
  }

  Value* tableOf(uint32_t id) const override { return tables_[id]; }

  Value* entryPosition(const Node& node) override {
    Value* packed = ir.getInt64(0);
    for (size_t axis = 0; axis < node.axes.size(); ++axis) {
      Value* index = value(node.operands[axis]);
      if (node.axes[axis].checkedSize != 0)
        ops.require(ir.CreateICmpULT(index, ScalarOps::like(index, node.axes[axis].checkedSize)),
                    abi::HintFault::IndexOutOfRange);
      index = ops.resize(index, 64);
      if (node.axes[axis].isMasked)
        index = ir.CreateAnd(index, lowMask(node.axes[axis].bits));
      packed = ir.CreateOr(index, ir.CreateShl(packed, node.axes[axis].bits));
    }
    if (node.readsResult)
      ops.require(ir.CreateICmpULT(packed, ops.assignment), abi::HintFault::LaterEntry);
    return packed;
  }

  Arithmetic& vectors;
  Value* frame;

private:
  Value* compute(uint32_t id) override {
    const Node& node = spec.nodes[id];
    auto operand = [&](size_t index) { return value(node.operands[index]); };
    switch (node.op) {
    case Op::Constant:
      return node.parameter != ScalarSpec::noParameter ? parameters_[node.parameter] : ops.ownValue(node);
    case Op::Select:
      return choose(
          ir.CreateIsNotNull(operand(0)), [&] { return ops.fit(operand(1), node); },
          [&] { return ops.fit(operand(2), node); });
    case Op::Count:
    case Op::Find:
      return search(node);
    default:
      return NodeEmitter::compute(id);
    }
  }

  Value* reduction(const Node& node, size_t level, Value* total) override;

  /// The long integers that every entry of a row shifts, as the limbs of a wide one do.
  std::vector<uint32_t> sharedByRow() const {
    std::vector<uint32_t> shared;
    if (!spec.value || spec.variables.empty())
      return shared;
    std::vector<bool> varies = spec.varyingWith(spec.variables[0].node), isCertain(spec.nodes.size());
    isCertain[*spec.value] = true;
    for (uint32_t id = *spec.value + 1; id-- > 0;) {
      const Node& node = spec.nodes[id];
      if (!isCertain[id] || !varies[id] || node.op == Op::Select || node.op == Op::After ||
          node.op == Op::Sum || node.op == Op::Product || node.op == Op::Greatest)
        continue;
      for (uint32_t operand : node.operands)
        isCertain[operand] = true;
      if (node.op == Op::ShiftRight && !varies[node.operands[0]] && spec.nodes[node.operands[0]].width > 64)
        shared.push_back(node.operands[0]);
    }
    return shared;
  }

  Value* search(const Node& node) {
    Value *row = entryPosition(node), *memory = ir.scratch(ir.getInt8Ty(), ops.base.field().wordBytes());
    ops.base.store(value(node.operands.back()), memory);
    return ir.callPointer(ir.getInt64Ty(), ir.load(ir.getPtrTy(), ir.at(frame, offsetof(abi::Frame, search))),
                          {frame, parameters_[node.parameter], ir.getInt64(node.axes.size()), row, memory,
                           ir.getInt64(node.op == Op::Count ? 1 : 0)});
  }

  Values parameters_, tables_;
};

/// Emits one loop on vectors. In the scalar emitter, the loop's variable has the value of the first lane.
class LaneEmitter final : public NodeEmitter {
public:
  LaneEmitter(ScalarEmitter& scalar, uint32_t variable)
      : NodeEmitter(scalar.ir, scalar.vectors, scalar.spec, scalar.frame), scalar_(scalar),
        variable_(variable), varies_(spec.varyingWith(variable)), readsResult_(spec.readingResult()),
        lanes_(ops.base.lanes()) {}

  Value* parameter(int32_t index) const override { return scalar_.parameter(index); }
  void assign(uint32_t variable, Value* index) override { scalar_.assign(variable, index); }
  Value* tableOf(uint32_t id) const override { return scalar_.tableOf(id); }
  Value* entryPosition(const Node& node) override { return scalar_.entryPosition(node); }
  Value* scoped(Arm emit) override {
    return scalar_.scoped([&] { return NodeEmitter::scoped(emit); });
  }

  /// A vector must not span two rows.
  void emitEntries(Value* begin, Value* end, Value* out) {
    scalar_.forEachRow(begin, end, [&](Value* first, Value* last) {
      ir.repeat(first, last, lanes_, [&](Value* assignment) {
        Value* entries = choose(
            scalar_.unpack(assignment), [&] { return inValidLanes(result(), padding()); },
            [&] { return padding(); });
        Value *place = ir.at(out, ir.CreateSub(assignment, begin), resultBytes()),
              *left = ir.CreateSub(last, assignment);
        ir.when(
            ir.CreateICmpUGE(left, ir.getInt64(lanes_)), [&] { ir.store(entries, place); },
            [&] {
              ir.CreateMaskedStore(entries, place, llvm::Align(1),
                                   ir.CreateICmpSLT(laneNumbers(), spread(left)));
            });
      });
    });
  }

  /// Takes the terms along the reduction's last variable into a scalar total.
  Value* reduceAlong(const Node& node, Value* total) {
    Value* neutral = ops.ownValue(node);
    Value* totals =
        ir.loop(ir.getInt64(0), size(), lanes_, {neutral}, [&](Value* index, const Values& carried) {
          assign(variable_, index);
          return Values{scoped([&] {
            return ops.apply(node, {carried[0], inValidLanes(value(node.operands.back()), neutral)});
          })};
        })[0];
    for (unsigned lane = 0; lane < lanes_; ++lane)
      total = scalar_.ops.apply(node, {total, ir.CreateExtractElement(totals, lane)});
    return total;
  }

private:
  Value* size() const { return parameter(spec.nodes[variable_].parameter); }
  Value* laneNumbers() { return ir.CreateStepVector(ops.integerType(64)); }

  Value* inValidLanes(Value* valid, Value* otherwise) {
    return ir.CreateSelect(ir.CreateICmpSLT(value(variable_), spread(size())), valid, otherwise);
  }

  Value* compute(uint32_t id) override {
    const Node& node = spec.nodes[id];
    if (!varies_[id])
      return spread(scalar_.value(id));
    switch (node.op) {
    case Op::Variable:
      return ir.CreateAdd(spread(scalar_.value(id)), laneNumbers());
    case Op::Select: {
      // An arm that reads the result would fault where it is not chosen.
      if (readsResult_[id] && !varies_[node.operands[0]])
        return choose(
            ir.CreateIsNotNull(scalar_.value(node.operands[0])), [&] { return value(node.operands[1]); },
            [&] { return value(node.operands[2]); });
      Value *isChosen = ir.CreateIsNotNull(value(node.operands[0])), *ifTrue = value(node.operands[1]);
      return ir.CreateSelect(isChosen, ifTrue, value(node.operands[2]));
    }
    default:
      return NodeEmitter::compute(id);
    }
  }

  ScalarEmitter& scalar_;
  uint32_t variable_;
  std::vector<bool> varies_, readsResult_;
  unsigned lanes_;
};

/// A loop runs on vectors only if an element fits beside the integers, one to a lane.
bool hasLanes(const Arithmetic& vectors) { return vectors.lanes() > 1 && vectors.hasIntegerLanes(); }

Value* ScalarEmitter::reduction(const Node& node, size_t level, Value* total) {
  if (node.hasLanes && hasLanes(vectors) && level + 2 == node.operands.size())
    return LaneEmitter(*this, node.operands[level]).reduceAlong(node, total);
  return NodeEmitter::reduction(node, level, total);
}

} // namespace

llvm::Function* emitFunction(const Context& context, const std::string& name, const ScalarSpec& spec) {
  Emitter& ir = context.ir;
  llvm::Type *pointer = ir.getPtrTy(), *number = ir.getInt64Ty();
  return ir.define(name, number, {pointer, pointer, number, number, pointer}, [&](const Values& parameters) {
    ScalarEmitter emitter(context, spec, parameters);
    if (spec.hasLanes && hasLanes(emitter.vectors))
      LaneEmitter(emitter, spec.variables[0].node).emitEntries(parameters[2], parameters[3], parameters[4]);
    else
      emitter.emitEntries(parameters[2], parameters[3], parameters[4]);
    return ir.getInt64(0);
  });
}

llvm::Function* emitScalarStep(const Context& context, const ScalarSpec& shape) {
  Emitter& ir = context.ir;
  llvm::Type *pointer = ir.getPtrTy(), *number = ir.getInt64Ty();
  Bytes encoding = abi::serialise(shape);
  return ir.defineOnce(
      "step." + llvm::toHex(llvm::SHA256::hash(encoding)), number,
      {pointer, pointer, number, pointer, pointer}, [&](const Values& parameters) {
        ScalarEmitter(context, shape, parameters).emitStep(parameters[2], parameters[3], parameters[4]);
        return ir.getInt64(0);
      });
}

} // namespace spc::codegen
