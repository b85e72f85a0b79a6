#pragma once

#include "runtime/base/console/command.h"
#include "runtime/core/algebra/random.h"
#include "runtime/ipcp/net/socket.h"
#include "runtime/ipcp/plan/plan.h"

namespace spc::ipcp {

/// The options that an `ipcp` executable's commands share. It must outlive the commands.
struct Settings {
  /// --trust-oracle, --transcript and --verbose.
  console::Options verifierOptions();
  console::Option timeoutOption();
  console::Option seedOption();

  Trust trust() const { return trustsOracle ? Trust::TrustOracle : Trust::TestOracle; }

  std::string oracleAddress, proverAddress, verifierAddress, transcriptPath;
  bool trustsOracle = false, verbose = false;
  Seconds timeout{60};
  std::optional<uint64_t> seed;
};

console::Option addressOption(const std::string& name, std::string& target, const std::string& help);
/// Throws UserError if the option was not given.
std::string required(const std::string& address, const std::string& option);

/// A run's randomness. The parts are independent, so a seed gives the same exchange with the low-degree tests
/// as without them.
struct Coins {
  /// With no seed, the operating system gives the key.
  explicit Coins(std::optional<uint64_t> seed);

  CipherRandom polynomials, challenges, lines;

private:
  explicit Coins(const Digest& key) : polynomials(key, 0), challenges(key, 1), lines(key, 2) {}
};

} // namespace spc::ipcp
