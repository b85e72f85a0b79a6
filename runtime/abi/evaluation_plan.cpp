#include "runtime/abi/evaluation_plan.h"

#include <algorithm>

namespace spc::abi {

bool JoinPlan::isInGroup(uint32_t operand) const {
  return std::ranges::any_of(sparseGroups,
                             [&](const auto& group) { return std::ranges::count(group, operand) != 0; });
}

bool JoinPlan::writesOut(uint32_t operand) const {
  return !isInGroup(operand) && std::ranges::count(unwritten, operand) == 0;
}

} // namespace spc::abi
