#include "compiler/codegen/functions.h"
#include "runtime/abi/argument_schedule.h"

// A sumcheck's first pass on integers. One turn of the loop loads a vector from each corner of each operand,
// and works out all the cells from those by differences, one variable at a time.
namespace spc::codegen {
namespace {

class GridEmitter {
public:
  GridEmitter(Emitter& ir, const plan::GridSpec& spec, const Values& parameters)
      : ir(ir), spec_(spec), out_(parameters[0]), stride_(parameters[2]), lanes_(parameters[3]),
        atOnce_(8 * ir.target.vectorBytes() / spec.width) {
    for (size_t operand = 0; operand < spec.storages.size(); ++operand)
      blocks_.push_back(ir.load(ir.getPtrTy(), ir.at(parameters[1], operand * sizeof(void*))));
  }

  void emitSums() {
    Values zeros(static_cast<size_t>(std::pow(spec_.degree + 1, spec_.variables)), number(0));
    Values totals = ir.loop(ir.getInt64(0), lanes_, atOnce_, zeros, [&](Value* lane, const Values& before) {
      Values sums;
      descend(cornersAt(lane),
              [&](Value* value) { sums.push_back(ir.CreateAdd(before[sums.size()], value)); });
      return sums;
    });
    for (size_t cell = 0; cell < totals.size(); ++cell)
      ir.store(ir.CreateSExt(ir.CreateAddReduce(totals[cell]), ir.getInt64Ty()),
               ir.at(out_, cell * sizeof(int64_t)));
  }

  void emitDigits() {
    constexpr unsigned digitBits = abi::IntegerGrid::digitBits;
    ir.repeat(ir.getInt64(0), lanes_, atOnce_, [&](Value* lane) {
      Value* place = ir.at(out_, lane, digitBits / 8);
      descend(cornersAt(lane), [&](Value* value) {
        Value* rest = ir.CreateSub(value, number(spec_.least));
        for (unsigned digit = 0; digit < spec_.digits; ++digit) {
          ir.store(ir.CreateTrunc(ir.CreateLShr(rest, digit * digitBits), vectorOf(digitBits)), place);
          place = ir.at(place, abi::IntegerGrid::digitBytesApart);
        }
      });
    });
  }

private:
  llvm::Type* vectorOf(unsigned bits) const {
    return llvm::FixedVectorType::get(ir.getIntNTy(bits), atOnce_);
  }
  Value* number(int64_t value) const { return Emitter::number(vectorOf(spec_.width), value); }

  /// By corner and then by operand.
  Values cornersAt(Value* lane) {
    Values corners;
    for (uint64_t corner = 0; corner < powerOfTwo(spec_.variables); ++corner) {
      Value* position = ir.CreateAdd(lane, ir.CreateMul(stride_, ir.getInt64(corner)));
      for (size_t operand = 0; const abi::Storage& storage : spec_.storages) {
        Value* entries =
            ir.load(vectorOf(8 * storage.bytes), ir.at(blocks_[operand++], position, storage.bytes));
        corners.push_back(ir.CreateIntCast(entries, vectorOf(spec_.width), storage.isSigned));
      }
    }
    return corners;
  }

  /// Visits the combiner's value at each cell, in order.
  void descend(const Values& corners, llvm::function_ref<void(Value*)> visit) {
    if (corners.size() == blocks_.size())
      return visit(combine(corners));
    auto middle = corners.begin() + std::ssize(corners) / 2;
    Values low(corners.begin(), middle), line(middle, corners.end()), slopes;
    descend(low, visit);
    descend(line, visit);
    for (size_t i = 0; i < low.size(); ++i)
      slopes.push_back(ir.CreateSub(line[i], low[i]));
    for (unsigned point = 2; point <= spec_.degree; ++point) {
      for (size_t i = 0; i < low.size(); ++i)
        line[i] = point == spec_.degree && spec_.isHomogeneous ? slopes[i] : ir.CreateAdd(line[i], slopes[i]);
      descend(line, visit);
    }
  }

  Value* combine(const Values& operands) {
    using Op = plan::Combiner::Op;
    Values values;
    // Instruction selection drops these shifts, and learns from them that one product of 32 bits will do.
    auto factor = [&](uint32_t node) {
      return spec_.width == 64 && spec_.isShort[node] != 0 ? ir.CreateAShr(ir.CreateShl(values[node], 32), 32)
                                                           : values[node];
    };
    for (const auto& [op, a, b] : spec_.combiner.nodes)
      values.push_back(op == Op::Operand    ? operands[a]
                       : op == Op::Constant ? number(spec_.constants[a])
                       : op == Op::Add      ? ir.CreateAdd(values[a], values[b])
                       : op == Op::Subtract ? ir.CreateSub(values[a], values[b])
                                            : ir.CreateMul(factor(a), factor(b)));
    return values.back();
  }

  Emitter& ir;
  const plan::GridSpec& spec_;
  Value *out_, *stride_, *lanes_;
  unsigned atOnce_;
  Values blocks_;
};

} // namespace

llvm::Function* emitFunction(const Context& context, const std::string& name, const plan::GridSpec& spec) {
  Emitter& ir = context.ir;
  return ir.define(name, ir.getVoidTy(), {ir.getPtrTy(), ir.getPtrTy(), ir.getInt64Ty(), ir.getInt64Ty()},
                   [&](const Values& parameters) {
                     GridEmitter emitter(ir, spec, parameters);
                     spec.digits == 0 ? emitter.emitSums() : emitter.emitDigits();
                     return nullptr;
                   });
}

} // namespace spc::codegen
