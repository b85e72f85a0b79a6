#pragma once

#include "runtime/abi/serial.h"

namespace spc::ipcp {

/// The options that only the interactive PCP has.
struct Choices {
  /// The paper's b. Zero gives the largest that the fewest hiding variables allow.
  uint64_t queryBound = 0;
  /// The weak sumcheck in place of the strong one. The plain one is what there is without zero knowledge.
  bool isWeak = false;
  /// Witnesses as in the paper's Section 7, and not as in its Theorem 9.2.
  bool opensDirectly = false;
  /// The paper's G, as spellings; empty for {0, 1}.
  std::vector<mpz_class> hidingSet;
  /// Zero for the paper's 2 |G| if G is given, and otherwise for 2.
  uint32_t hidingDegree = 0;
  bool hasTables = false;
  /// The prover keeps no vertex's table.
  bool recomputes = false;
  /// The build has no prover, so the prover's limits do not apply.
  bool verifierOnly = false;
  SPC_MEMBERS(queryBound, isWeak, opensDirectly, hidingSet, hidingDegree, hasTables, recomputes, verifierOnly)
};

/// The sampler's work is cubic in a variable's degree.
constexpr uint32_t mostHidingSetSize = 256, mostHidingDegree = 2 * mostHidingSetSize;

} // namespace spc::ipcp
