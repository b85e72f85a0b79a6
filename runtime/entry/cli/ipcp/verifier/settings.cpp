#include "runtime/entry/cli/ipcp/verifier/settings.h"

namespace spc::ipcp {

console::Options Settings::verifierOptions() {
  return {console::flagOption("--trust-oracle", trustsOracle,
                              "Skip the low-degree tests, and take the oracle's polynomials on trust"),
          console::textOption("--transcript", "FILE", transcriptPath, "Save the verifier's view as JSON"),
          console::flagOption("-v,--verbose", verbose, "Print the exchange round by round")};
}

console::Option Settings::timeoutOption() {
  constexpr uint64_t year = uint64_t{365} * 24 * 3600;
  return console::numberOption(
      "--timeout", "SECONDS", 1, year, [this](uint64_t seconds) { timeout = Seconds(seconds); },
      "The longest wait for a peer or a message (default: 60)");
}

console::Option Settings::seedOption() {
  return console::numberOption(
      "--seed", "N", 0, UINT64_MAX, [this](uint64_t number) { seed = number; },
      "Take all randomness from N: the run can be repeated, but proves and hides nothing");
}

console::Option addressOption(const std::string& name, std::string& target, const std::string& help) {
  return console::textOption(name, "ADDRESS", target,
                             help + ": a Unix socket's path, tcp:PORT or tcp:HOST:PORT");
}

std::string required(const std::string& address, const std::string& option) {
  if (address.empty())
    throw UserError("this command needs " + option + " ADDRESS", {},
                    "help: `run` and `simulate` with no address play all three parties in one process");
  return address;
}

Coins::Coins(std::optional<uint64_t> seed)
    : Coins(seed ? Sha256().addNumber(*seed).finish() : CipherRandom().seed()) {}

} // namespace spc::ipcp
