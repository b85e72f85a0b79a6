#include "runtime/ipcp/verifier/addition.h"

#include <map>

// The extension is the sum, over the entries x of the wired table, of L(wired, x) L(source, position(x)),
// where L is the Lagrange polynomial. Both are products with a factor for each variable. So we go through the
// addition one step at a time, and keep for each state the sum of the products of all choices that reach it.
namespace spc::ipcp {
namespace {

struct CarryState {
  int64_t carry = 0;
  /// The padded indices whose bits so far are below those of their extent.
  uint64_t below = 0;
  auto operator<=>(const CarryState&) const = default;
};

/// Nothing if the index turns out to be padding.
std::optional<CarryState> afterAdding(CarryState state, const Addition::Step& step, uint64_t value) {
  state.carry += step.weight * static_cast<int64_t>(value);
  if (step.flag == 0)
    return state;
  if ((value != 0) != step.extentBit)
    state.below = step.extentBit ? state.below | step.flag : state.below & ~step.flag;
  if (!step.isHighest)
    return state;
  if ((state.below & step.flag) == 0)
    return std::nullopt;
  state.below &= ~step.flag;
  return state;
}

} // namespace

Element wiringAt(const Field& field, const Addition& addition, PointOnSets wired, PointOnSets source) {
  std::map<CarryState, Element> sums{{{.carry = addition.constant}, field.one()}};
  for (const Addition::Step& step : addition.steps) {
    const PointOnSets& side = step.adds ? wired : source;
    Table factors = side.sets[step.variable]->lagrange(side.point[step.variable]);
    std::map<CarryState, Element> next;
    auto reach = [&](CarryState state, const Element& product) {
      next.try_emplace(state, field).first->second += product;
    };
    for (const auto& [state, sum] : sums) {
      if (step.adds) {
        for (uint64_t value = 0; value < factors.size(); ++value)
          if (std::optional<CarryState> added = afterAdding(state, step, value))
            reach(*added, sum * factors[value]);
      } else {
        auto radix = static_cast<int64_t>(factors.size());
        int64_t digit = (state.carry % radix + radix) % radix;
        reach({(state.carry - digit) / radix, state.below}, sum * factors[digit]);
      }
    }
    sums = std::move(next);
  }
  Element total = field.zero();
  for (const auto& [state, sum] : sums)
    if (state.carry == 0 || addition.wraps)
      total += sum;
  return total;
}

} // namespace spc::ipcp
