#include "compiler/plan/protocol/fraction_sums.h"

#include "compiler/ir/analysis.h"
#include "compiler/plan/forms/limits.h"
#include "compiler/plan/forms/space.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::plan {

abi::FractionSum planFractionSum(const ir::Circuit& circuit, const CircuitForms& forms,
                                 const ir::Assertion& assertion, const std::vector<bool>& isHidden) {
  // A block of 2^9 lanes is long enough to repay a call of a kernel, and a few such blocks stay in the cache.
  constexpr unsigned mostLaneBits = 9;
  abi::FractionSum sum;
  std::vector<ir::TableId> tables = ir::fractionTables(assertion);
  for (ir::TableId id : tables) {
    sum.operands.push_back({.edge = abi::Edge::identity(id, forms[id].bits),
                            .delivery = isHidden[id] ? abi::Delivery::Hidden : abi::Delivery::Sent});
    sum.isHidden = sum.isHidden || isHidden[id];
  }
  auto operandOf = [&](ir::TableId id) -> uint32_t {
    return std::ranges::lower_bound(tables, id) - tables.begin();
  };

  // Larger parts first, so that each starts at a multiple of its size.
  std::multimap<unsigned, ir::FractionPart, std::greater<>> bySize;
  for (const ir::FractionPart& part : assertion.fractions)
    bySize.emplace(forms[part.key].bits, part);
  uint64_t size = 0;
  for (const auto& [bits, part] : bySize) {
    sum.parts.push_back({.weight = operandOf(part.weight),
                         .pole = operandOf(part.pole),
                         .key = operandOf(part.key),
                         .offset = size,
                         .axes = axisPlaces(circuit.tables[part.key].axes)});
    size += powerOfTwo(bits);
    if (size > powerOfTwo(mostTableBits))
      throw ir::CircuitError(
          assertion.location,
          fmt::format("the program is too large to run: with their padding, its range checks "
                      "and lookups pass the limit of 2^{}",
                      mostTableBits),
          "make a size smaller, or a type narrower");
  }
  sum.bits = std::max(ceilLog2(size), 1U);
  sum.laneBits = std::min(sum.bits - 1U, mostLaneBits);
  return sum;
}

uint64_t leafCount(const abi::FractionSum::Part& part) {
  uint64_t count = 1;
  for (const abi::Variable& axis : part.axes)
    count *= axis.size;
  return count;
}

} // namespace spc::plan
