#include "runtime/abi/argument_plan.h"

namespace spc::abi {

std::vector<uint64_t> ArgumentPlan::readCounts(size_t tables) const {
  std::vector<uint64_t> counts(tables + trees.size());
  for (const FractionSum& sum : fractionSums)
    for (const FractionSum::Operand& operand : sum.operands)
      ++counts[operand.edge.table];
  for (const Step& step : steps)
    for (size_t index = 0; index < step.deliveries.size(); ++index)
      if (const auto& edge = step.summand.operands[index].edge;
          edge && (!step.forwards || step.deliveries[index] == Delivery::Computed))
        ++counts[edge->table];
  for (size_t index = 0; index < trees.size(); ++index) {
    ++counts[tables + index];
    for (const Tree::Member& member : trees[index].tables)
      ++counts[member.table];
  }
  return counts;
}

std::vector<size_t> ArgumentPlan::openingOrder() const {
  std::vector<size_t> order;
  for (bool carriesPad : {false, true})
    for (size_t index = 0; index < trees.size(); ++index)
      if (trees[index].opening.carriesPad == carriesPad)
        order.push_back(index);
  return order;
}

mpz_class ArgumentPlan::candidates() const {
  mpz_class product = padOpening.levels.empty() ? 1 : padOpening.levels[0].listSize();
  for (const Tree& tree : trees)
    product *= tree.opening.levels[0].listSize();
  return product;
}

} // namespace spc::abi
