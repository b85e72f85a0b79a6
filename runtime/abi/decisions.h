#pragma once

#include <array>
#include <cstdint>
#include <string_view>

// Every way in which a proof version differs from the one before it.
//
// A stored proof fits one circuit and one protocol, so a release may never change what an earlier version
// compiles to. A change that would is a *decision*: it gets a name here, and the one place that it affects
// asks `ProofVersion::has`. Nothing else may compare version numbers.
namespace spc::abi {

constexpr uint32_t firstProofVersion = 1, latestProofVersion = 2;

struct Decision {
  std::string_view name;
  /// The first version that has it.
  uint32_t since = 0;
  /// Empty if the earlier versions are merely different. Otherwise what they get wrong in a program that
  /// asks, as it follows "proof version 1 ". A build then leaves them out, unless --proof-version names one.
  std::string_view lack;
};

namespace decisions {

// The elaborator.

// The passes.

// The planner.

/// The standard library asks for these by name, with `proof_version_has("NAME")`.
inline constexpr std::array<Decision, 0> library = {};

} // namespace decisions
} // namespace spc::abi
