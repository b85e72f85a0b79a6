#include "runtime/argument/prover/streamed_rounds.h"

#include "runtime/argument/prover/grid.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/vector_ops.h"

#include <mutex>

namespace spc::argument {

StreamedRounds::StreamedRounds(RoundsSetup setup, std::vector<Factor> arguments, Zeros zeros)
    : Rounds(std::move(setup)), arguments_(std::move(arguments)), zeros_(std::move(zeros)) {
  for (Factor& argument : arguments_) {
    hasLanes_.push_back(argument.mask != 0);
    if (argument.mask == 0)
      argument = {0, argument.dense()};
    else if (setup_.usesExtensionPoints)
      argument.values = overExtension(argument.values);
  }
}

std::vector<Support> StreamedRounds::supportsWithin(uint64_t rest) const {
  std::vector<Support> supports;
  // A group with no bits was written out, and rules out no point.
  for (const std::vector<uint32_t>& group : zeros_.groups)
    if (hasLanes_[group[0]])
      supports.push_back(supportOf(arguments_, group, rest));
  for (const Support& guard : zeros_.guards)
    if ((guard.mask & ~rest) == 0)
      supports.push_back(guard);
  return supports;
}

Elements StreamedRounds::evaluate(unsigned, const SamplePoints& points, bool skipsOne) {
  uint64_t current = std::bit_floor(unbound_), rest = unbound_ - current;
  std::vector<GridSummer::Argument> shapes;
  for (size_t index = 0; index < arguments_.size(); ++index) {
    // At infinity an argument without this bit is zero, so there it must be extended like the rest.
    bool varies = setup_.isHomogeneous ? hasLanes_[index] : (arguments_[index].mask & current) != 0;
    shapes.push_back({arguments_[index].values.over(), varies});
  }
  if (setup_.passesWeights)
    shapes.push_back({Over::Extension, false});
  SplitEquality weights(field(), setup_.point, rest & setup_.weighted);

  WritableTable total(field(), Over::Extension, points.degree() + 1);
  std::mutex merging;
  join(supportsWithin(rest), rest, zeros_.variables, [&](std::span<const uint64_t> batch) {
    GridSummer summer(setup_, roundsDone() == 0 ? setup_.firstKernel : setup_.laterKernel, shapes, 1, points,
                      skipsOne, batch.size());
    std::vector<WritableTable> blocks;
    for (size_t index = 0; index < arguments_.size(); ++index) {
      const Factor& argument = arguments_[index];
      summer.corner(index, 0) = argument.values.stream();
      for (uint64_t corner = 0; hasLanes_[index] && corner < (shapes[index].varies ? 2 : 1); ++corner) {
        argument.gather(batch, corner * current,
                        blocks.emplace_back(field(), argument.values.over(), batch.size()));
        summer.corner(index, corner) = blocks.back().stream();
      }
    }
    if (setup_.passesWeights) {
      weights.evaluate(batch, blocks.emplace_back(field(), Over::Extension, batch.size()));
      summer.corner(arguments_.size(), 0) = blocks.back().stream();
    }
    // The equality polynomial of the factored bits has no argument of its own beside merged weights.
    if (!setup_.passesWeights && (rest & setup_.weighted) != 0) {
      WritableTable factored(field(), Over::Extension, batch.size());
      weights.evaluate(batch, factored);
      for (const WritableTable& block : std::span(blocks).last(shapes.back().varies ? 2 : 1))
        multiply(block, block, factored);
    }
    summer.add(batch.size());
    std::lock_guard lock(merging);
    add(total, total, summer.sums());
  });
  return total.elements();
}

void StreamedRounds::fold(const Element& challenge) {
  for (size_t index = 0; index < arguments_.size(); ++index) {
    Factor& argument = arguments_[index];
    if ((argument.mask & std::bit_floor(unbound_)) != 0)
      argument = argument.foldHighest(challenge);
    else if (hasLanes_[index])
      argument.values = overExtension(argument.values);
  }
}

Elements StreamedRounds::finalValues() {
  Elements values;
  values.reserve(arguments_.size());
  for (const Factor& argument : arguments_)
    values.push_back(argument.dense()[0]);
  return values;
}

} // namespace spc::argument
