#include "compiler/driver/ipcp_options.h"

#include "runtime/base/text/excerpt.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

namespace spc::driver {
namespace {

std::vector<mpz_class> parseHidingSet(const std::string& word) {
  auto refuse = [&] {
    throw UserError(fmt::format("--hiding-set takes 2 to {} different elements, such as 0,1,5, not {}",
                                ipcp::mostHidingSetSize, text::quote(word)));
  };
  std::vector<mpz_class> elements;
  std::istringstream items(word + ",");
  for (std::string item; std::getline(items, item, ',');) {
    if (item.empty() || item.find_first_not_of("0123456789") != std::string::npos)
      refuse();
    elements.emplace_back(item, 10);
    if (elements.size() > ipcp::mostHidingSetSize || std::ranges::count(elements, elements.back()) > 1)
      refuse();
  }
  if (elements.size() < 2)
    refuse();
  return elements;
}

} // namespace

console::Options IpcpOptions::compileOptions(ipcp::Choices& choices) {
  using console::choiceOption, console::numberOption;
  console::Options options{
      numberOption(
          "--query-bound", "B", 1, UINT64_MAX, [&](uint64_t bound) { choices.queryBound = bound; },
          "For ipcp: hide from any verifier that makes fewer than B queries"),
      choiceOption(
          "--oracle", {"lazy", "table"}, [&](size_t i) { choices.hasTables = i == 1; },
          "For ipcp: the oracle draws entries when asked (the default), or the prover writes all out"),
      choiceOption(
          "--sumcheck", {"plain", "weak", "strong"},
          [&](size_t i) {
            isPlain_ = i == 0;
            choices.isWeak = i == 1;
          },
          "For ipcp: which of the paper's sumchecks to run (default: strong)"),
      choiceOption(
          "--witnesses", {"vertex", "direct"}, [&](size_t i) { choices.opensDirectly = i == 1; },
          "For ipcp: open a witness as in the paper's Theorem 9.2 (the default), or its Section 7"),
      numberOption(
          "--lambda", "N", 2, ipcp::mostHidingSetSize, [&](uint64_t size) { lambda_ = size; },
          "For ipcp: the size of the paper's G, which is then {0, ..., N - 1}"),
      {"--hiding-set", "G", "For ipcp: the paper's G, such as 0,1,5 (default: 0,1)",
       [&](const std::string& word) { choices.hidingSet = parseHidingSet(word); }},
      numberOption(
          "--hiding-degree", "D", 1, ipcp::mostHidingDegree,
          [&](uint64_t degree) { choices.hidingDegree = degree; },
          "For ipcp: the degree in a hiding variable (default: 2 |G| if G is chosen, or else 2)"),
      choiceOption(
          "--prover-space", {"tables", "polynomial"}, [&](size_t i) { choices.recomputes = i == 1; },
          "For ipcp: the prover keeps each vertex's table (the default), or none")};
  for (console::Option& option : options)
    option.take = [this, name = option.lastName(), take = option.take](const std::string& word) {
      given_.push_back(name);
      take(word);
    };
  return options;
}

console::Options IpcpOptions::runOptions() {
  return {
      {"--trust-oracle", "", "For ipcp: skip the low-degree tests"},
      {"--transcript", "FILE", "For ipcp: save the verifier's view as JSON"},
      {"-v,--verbose", "", "For ipcp: print the exchange round by round"},
      {"--cheat", "sum|table|degree", "For ipcp: claim a false sum, corrupt the tables, or exceed a degree"},
      {"--share", "S", "For ipcp: the share of entries that --cheat table corrupts (default: 0.1)"},
      {"--trials", "N", "For ipcp: run N times, and print the acceptance beside its bound"},
      {"--seed", "N", "For ipcp: take all randomness from N, so that the run can be repeated"},
      {"--show-polynomials", "", "For ipcp: print the polynomials that the prover writes out as tables"}};
}

void IpcpOptions::settle(BuildOptions& options) const {
  if (options.protocol != abi::Protocol::Ipcp) {
    if (!given_.empty() || options.securityBits == 0U)
      throw UserError((given_.empty() ? "--security 0" : given_[0]) + " needs --protocol ipcp");
    return;
  }
  if (options.library)
    throw UserError("--library needs --protocol argument");
  if (options.favour == abi::Favour::Size)
    throw UserError("--favour size needs --protocol argument");
  if (wasGiven("--sumcheck")) {
    if (options.zeroKnowledge == isPlain_)
      throw UserError(isPlain_ ? "--sumcheck plain has no masks, so it cannot go with --zk on"
                               : "--zk off has no masks, so it can only go with --sumcheck plain");
    options.zeroKnowledge = !isPlain_;
  }
  for (const std::string name : {"--lambda", "--hiding-set", "--hiding-degree", "--witnesses"})
    if (wasGiven(name) && options.zeroKnowledge == false)
      throw UserError(name + " is about commitments, and with --sumcheck plain or --zk off there are none");

  std::vector<mpz_class>& set = options.ipcp.hidingSet;
  if (lambda_ != 0 && !set.empty() && set.size() != lambda_)
    throw UserError(
        fmt::format("--lambda {} is not the size of --hiding-set, which is {}", lambda_, set.size()));
  while (set.size() < lambda_)
    set.emplace_back(set.size());
  options.ipcp.verifierOnly = options.verifierOnly;
}

bool IpcpOptions::wasGiven(const std::string& name) const { return std::ranges::count(given_, name) != 0; }

} // namespace spc::driver
