#include "runtime/entry/cli/ipcp/prover_settings.h"

#include "runtime/base/support/errors.h"
#include "runtime/base/text/excerpt.h"

#include <charconv>

namespace spc::ipcp {

console::Options ProverSettings::options() {
  auto takeShare = [this](const std::string& word) {
    double value = 0;
    auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    bool isShare = value > 0 && value <= 1;
    if (error != std::errc() || end != word.data() + word.size() || !isShare)
      throw UserError("--share takes a number above 0 and at most 1, such as 0.05, not " + text::quote(word));
    share = value;
  };
  return {console::choiceOption(
              "--cheat", {"sum", "table", "degree"}, [this](size_t i) { cheat = static_cast<Cheat>(i); },
              "Claim a false sum, corrupt a share of the tables, or exceed a degree"),
          {"--share", "S", "The share of entries that --cheat table corrupts (default: 0.1)", takeShare},
          console::flagOption("--show-polynomials", showsPolynomials,
                              "Print the polynomials that the prover writes out as tables")};
}

console::Option ProverSettings::trialsOption() {
  constexpr uint64_t mostTrials = 1'000'000'000;
  return console::numberOption(
      "--trials", "N", 1, mostTrials, [this](uint64_t count) { trials = count; },
      "Run N times, and print how often the verifier accepts beside the bound");
}

} // namespace spc::ipcp
