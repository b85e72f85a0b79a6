#include "compiler/audit/echelon.h"

namespace spc::audit {

void addMultiple(const gates::Arithmetic& arithmetic, Accumulator& total, const mpz_class& factor,
                 const Sparse& vector, Budget& budget) {
  budget.spend(vector.size() * arithmetic.baseCost());
  for (const auto& [index, value] : vector)
    arithmetic.addProduct(total[index], factor, value);
}

Sparse withoutZeros(Accumulator total) {
  Sparse vector;
  for (auto& [index, value] : total)
    if (value != 0)
      vector.emplace_back(index, std::move(value));
  return vector;
}

bool Echelon::add(const Sparse& equation) {
  Accumulator rest(equation.begin(), equation.end());
  budget_.spend(equation.size());
  while (!rest.empty() && !budget_.isSpent()) {
    auto last = rest.extract(std::prev(rest.end()));
    if (last.mapped() == 0)
      continue;
    if (auto known = solved_.find(last.key()); known != solved_.end()) {
      addMultiple(arithmetic_, rest, last.mapped(), known->second, budget_);
      continue;
    }
    Sparse& combination = solved_[last.key()] = withoutZeros(std::move(rest));
    mpz_class scale = arithmetic_.negated(arithmetic_.base().inverse(last.mapped()));
    for (auto& [unknown, coefficient] : combination) {
      arithmetic_.multiply(coefficient, coefficient, scale);
      dependants_[unknown].emplace_back(last.key(), coefficient);
    }
    return true;
  }
  return false;
}

Sparse Echelon::solution(uint32_t unknown) const {
  Accumulator values{{unknown, 1}};
  // Each step adds only to later unknowns, which the loop has yet to reach.
  for (const auto& [known, value] : values)
    if (auto dependants = dependants_.find(known); value != 0 && dependants != dependants_.end())
      addMultiple(arithmetic_, values, value, dependants->second, budget_);
  return withoutZeros(std::move(values));
}

} // namespace spc::audit
