#pragma once

#include "compiler/integers/obligations.h"

namespace spc::test {

using Numbers = std::vector<int>;
/// The outputs for the witnesses' entries, or nothing if the statement is false.
using Truth = std::function<std::optional<Numbers>(const Numbers&)>;
using In = const Numbers&;

enum class Stages : uint8_t { Operations, AndBounds };

inline std::optional<Numbers> onlyIf(bool holds, Numbers outputs = {}) {
  return holds ? std::optional(std::move(outputs)) : std::nullopt;
}
inline int floorDivide(int a, int b) { return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0); }
inline int floorModulo(int a, int b) { return a - b * floorDivide(a, b); }

/// Tries a program's lowering over a small prime, against every prover there is. What passes must be exactly
/// what is true, and something false must pass as soon as any one equation, bound or balance is left out.
void expectSound(int prime, const std::string& source, const Truth& truth, Stages stages = Stages::Operations,
                 const integers::Options& options = {});

} // namespace spc::test
