#include "runtime/argument/prover/grid.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::argument {

GridSummer::GridSummer(const RoundsSetup& setup, abi::Kernel kernel, std::vector<Argument> arguments,
                       unsigned variables, const SamplePoints& points, bool skipsOne, uint64_t mostLanes)
    : setup_(setup), kernel_(kernel), arguments_(std::move(arguments)), points_(points), skipsOne_(skipsOne),
      mostLanes_(mostLanes), levels_(variables + 1) {
  uint64_t cells = 1, sets = std::min<uint64_t>(points.degree() - 1, 2);
  for (unsigned depth = 0; depth <= variables; ++depth) {
    uint64_t corners = powerOfTwo(variables - depth);
    levels_[depth].corners.resize(corners * arguments_.size());
    if (depth == 0)
      continue;
    cells *= points.degree() + 1;
    for (const Argument& argument : arguments_)
      levels_[depth].scratch.push_back(
          argument.varies && sets != 0
              ? WritableTable(*setup.field, argument.over, sets * corners * mostLanes, Contents::Any)
              : WritableTable());
  }
  sums_ = WritableTable(*setup.field, Over::Extension, cells);
  unweighted_ = sums_.clone();
}

void GridSummer::add(uint64_t lanes, const Element* weight) {
  lanes_ = lanes;
  target_ = weight != nullptr ? &unweighted_ : &sums_;
  descend(0, 0);
  if (weight != nullptr) {
    addScaled(sums_, *weight, unweighted_);
    unweighted_.clear();
  }
}

void GridSummer::sumInto(uint64_t cell, abi::Kernel kernel, unsigned depth) const {
  if (!fetched_.empty())
    fetchShare(cell);
  abi::OutStream out = target_->stream(cell);
  kernel(&out, levels_[depth].corners.data(), setup_.constants, lanes_, 1, 1);
}

void GridSummer::descend(unsigned depth, uint64_t cell) {
  if (depth + 1 == levels_.size())
    return sumInto(cell, kernel_, depth);
  uint64_t half = powerOfTwo(levels_.size() - depth - 2), count = arguments_.size();
  const abi::Stream* above = levels_[depth].corners.data();
  abi::Stream* below = levels_[depth + 1].corners.data();
  for (uint32_t point = 0; point <= points_.degree(); ++point) {
    if (half == 1 && slopeKernel_ != nullptr && !points_.isFinite(point))
      return sumInto(cell * (points_.degree() + 1) + point, slopeKernel_, depth);
    for (size_t argument = 0; argument < count; ++argument) {
      bool varies = arguments_[argument].varies;
      for (uint64_t corner = 0, slot = argument; corner < (varies ? half : 1); ++corner, slot += count) {
        if (varies && point > 1)
          extend(depth, point, argument, corner);
        else
          below[slot] = above[varies ? slot + point * half * count : slot];
      }
    }
    if (point != 1 || !skipsOne_)
      descend(depth + 1, cell * (points_.degree() + 1) + point);
  }
}

void GridSummer::fetchAhead() {
  for (size_t slot = 0; slot < levels_[0].corners.size(); ++slot)
    if (arguments_[slot % arguments_.size()].varies)
      fetched_.push_back(&levels_[0].corners[slot]);
}

// Only the grid's corners read memory. Left to themselves they would wait for it, and it would idle at the
// other points.
void GridSummer::fetchShare(uint64_t cell) const {
  // The kernels reach into the next block by themselves.
  constexpr uint64_t lineBytes = 64, blocksAhead = 2;
  constexpr int read = 0, secondLevel = 2;
  uint64_t lines = lanes_ * setup_.field->wordBytes() / lineBytes, first = blocksAhead * lines;
  uint64_t begin = first + cell * lines / sums_.size(), end = first + (cell + 1) * lines / sums_.size();
  for (uint64_t line = begin; line < end; ++line)
    for (const abi::Stream* corner : fetched_)
      __builtin_prefetch(corner->data + line * lineBytes, read, secondLevel);
}

void GridSummer::extend(unsigned depth, uint32_t point, size_t argument, uint64_t corner) {
  const Field& field = *setup_.field;
  uint64_t half = powerOfTwo(levels_.size() - depth - 2), slot = corner * arguments_.size() + argument;
  const std::vector<abi::Stream>& above = levels_[depth].corners;
  abi::Stream& block = levels_[depth + 1].corners[slot];
  const abi::Stream &low = above[slot], &high = above[slot + half * arguments_.size()];
  const WritableTable& scratch = levels_[depth + 1].scratch[argument];
  abi::OutStream out = scratch.stream(corner * mostLanes_);
  abi::Stream previous = std::exchange(block, out);
  auto onPlanes = [&](abi::Batch kernel, const abi::OutStream& to, const abi::Stream& a,
                      const abi::Stream& b) {
    for (unsigned plane = 0; plane < scratch.planes(); ++plane)
      field.run(kernel, {to.data + plane * to.planeStride},
                {{a.data + plane * a.planeStride}, {b.data + plane * b.planeStride}}, lanes_);
  };
  if (!points_.isFinite(point))
    return onPlanes(abi::Batch::Subtract, out, high, low);
  if (setup_.usesExtensionPoints)
    return field.run(abi::Batch::FoldExtension, out, {low, high, points_[point].stream()}, lanes_);
  if (point == 2 && !points_.isFinite(3))
    return onPlanes(abi::Batch::Extrapolate, out, high, low);
  // Subtraction is the cheaper of the two in every field, so the slope is kept negated.
  abi::OutStream fall = scratch.stream((half + corner) * mostLanes_);
  if (point == 2)
    onPlanes(abi::Batch::Subtract, fall, low, high);
  onPlanes(abi::Batch::Subtract, out, previous, fall);
}

} // namespace spc::argument
