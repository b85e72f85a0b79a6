#pragma once

#include "compiler/audit/calculus.h"

namespace spc::audit {

/// Sparse homogeneous equations over the program's field. Each is solved for its last unknown, since a later
/// hint tends to follow from earlier ones.
class Echelon {
public:
  Echelon(const gates::Arithmetic& arithmetic, Budget& budget) : arithmetic_(arithmetic), budget_(budget) {}

  /// Whether it raises the rank. It is dropped if the budget runs out.
  bool add(const Sparse& equation);
  bool isFree(uint32_t unknown) const { return !solved_.contains(unknown); }
  /// The solution in which this free unknown is 1, and the other free ones are 0.
  Sparse solution(uint32_t unknown) const;

private:
  const gates::Arithmetic& arithmetic_;
  Budget& budget_;
  /// An unknown as a combination of earlier ones; and the same coefficients, by those earlier ones.
  std::unordered_map<uint32_t, Sparse> solved_, dependants_;
};

/// A vector that is being summed.
using Accumulator = std::map<uint32_t, mpz_class>;
/// total += factor vector.
void addMultiple(const gates::Arithmetic& arithmetic, Accumulator& total, const mpz_class& factor,
                 const Sparse& vector, Budget& budget);
Sparse withoutZeros(Accumulator total);

} // namespace spc::audit
