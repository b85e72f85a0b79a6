#pragma once

#include "compiler/audit/calculus.h"

namespace spc::audit {

/// A hint's entry can only be its honest value plus t `step`, for an integer t with |t| <= `reach`.
struct Leeway {
  mpz_class step, reach;
  /// If there is just one value besides the honest one.
  std::optional<mpz_class> other;

  bool isPinned() const { return reach == 0; }
};

/// For the entries of which it can show one, by their gates. This spares the search most of a sound circuit.
/// It stops early if the budget runs out.
std::unordered_map<GateId, Leeway> findLeeways(const System& system, Calculus& calculus, Budget& budget);

} // namespace spc::audit
