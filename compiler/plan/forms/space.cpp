#include "compiler/plan/forms/space.h"

#include "compiler/ir/analysis.h"

#include <algorithm>

namespace spc::plan {

std::vector<abi::Variable> axisPlaces(const std::vector<ir::Axis>& axes) {
  std::vector<abi::Variable> places(axes.size());
  unsigned used = 0;
  for (size_t axis = axes.size(); axis-- > 0;) {
    places[axis] = {static_cast<uint8_t>(used), static_cast<uint8_t>(ceilLog2(axes[axis].size)),
                    axes[axis].size};
    used += places[axis].bits;
  }
  return places;
}

unsigned positionBits(const std::vector<ir::Axis>& axes) {
  unsigned bits = 0;
  for (const ir::Axis& axis : axes)
    bits += ceilLog2(axis.size);
  return bits;
}

Space::Space(ir::Exprs variables)
    : variables_(std::move(variables)), places_(axisPlaces(ir::axesOf(variables_))),
      bits_(positionBits(ir::axesOf(variables_))) {}

const abi::Variable& Space::operator[](ir::Expr variable) const {
  auto found = std::ranges::find(variables_, variable);
  SPC_ASSERT(found != variables_.end());
  return places_[found - variables_.begin()];
}

uint64_t Space::maskOf(const ir::Exprs& variables) const {
  uint64_t mask = 0;
  for (ir::Expr variable : variables)
    mask |= (*this)[variable].mask();
  return mask;
}

ir::Exprs Space::ordered(const ir::Exprs& variables) const { return ir::among(variables_, variables); }

} // namespace spc::plan
