#pragma once

#include "compiler/ipcp/choices.h"
#include "runtime/abi/interface.h"
#include "runtime/abi/opening_search.h"

#include <map>

namespace spc::driver {

using Defines = std::map<std::string, std::string>;

/// All that decides what a program compiles to. The cache of `spc run` is keyed on every member.
struct BuildOptions {
  /// Of `-D`.
  Defines defines;
  abi::Protocol protocol = abi::Protocol::Argument;
  /// Nothing for `auto`.
  std::optional<bool> zeroKnowledge;
  /// Nothing for the protocol's default.
  std::optional<unsigned> securityBits;
  /// Zero for the least degree that reaches the level.
  unsigned extension = 0;
  abi::Favour favour = abi::Favour::Speed;
  ipcp::Choices ipcp;
  bool optimise = true;
  /// Nothing for the latest, with verifiers for the earlier ones.
  std::optional<uint32_t> proofVersion;
  std::string cpu = "native";
  /// Empty for the host.
  std::string triple;
  bool verifierOnly = false, library = false;
  /// The folder that `import std.NAME;` reads.
  std::string standardLibrary;

  /// The interactive PCP leaves no proof to check later.
  bool verifiesEarlierVersions() const { return !proofVersion && protocol == abi::Protocol::Argument; }

  auto members() const {
    return std::tie(protocol, zeroKnowledge, securityBits, extension, favour, ipcp, optimise, proofVersion,
                    cpu, triple, verifierOnly, library, standardLibrary);
  }
};

} // namespace spc::driver
