#include "compiler/plan/forms/limits.h"

#include <fmt/core.h>

#include <cmath>

namespace spc::plan {

void refuseIfTooLarge(const ir::Definition& table, const Cost& cost) {
  auto refuse = [&](const char* what, double amount, unsigned limit) {
    throw ir::CircuitError(
        table.location,
        fmt::format("'{}' is too large to run: it needs 2^{:.1f} {}, and the limit is 2^{}", table.name,
                    std::log2(amount), what, limit),
        "make a size smaller, or split the equation so that fewer indices meet in it");
  };
  if (cost.entries > std::exp2(mostTableBits))
    refuse("entries in memory", cost.entries, mostTableBits);
  if (cost.work > std::exp2(mostWorkBits))
    refuse("field operations", cost.work, mostWorkBits);
}

} // namespace spc::plan
