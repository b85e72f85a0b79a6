// One changed entry is caught by the round after it, even if its own round is unchecked. This prover
// miscomputes one word and carries on from there, so only that word's own constraint can stop it.
#include "runtime/base/support/errors.h"
#include "runtime/core/evaluation/evaluate.h"
#include "test/support/jit/jit.h"

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

namespace spc::test {
namespace {

TEST(Sha256, StopsAProverWhoMiscomputesAnyOneWord) {
  constexpr int scheduleWords = 2 * 64, words = scheduleWords + 2 * 72 * 2;
  std::ostringstream library;
  library << std::ifstream(SPC_STDLIB "/internal/sha256_prime.spc").rdbuf();
  std::string source = "input fault;\n" + library.str() + "witness m[2, 16]; chain_words(m);";
  for (auto [hint, place] : {std::pair("hint schedule", "64 * b + t"),
                             std::pair("hint history", "128 + 144 * b + 2 * t + side")}) {
    size_t bracket = source.find('(', source.find(hint));
    ASSERT_NE(bracket, std::string::npos);
    source.insert(bracket, std::string("(int(fault) == ") + place + ") + ");
  }
  for (const char* module : {"arguments.spc", "sha256_standard.spc"})
    source.insert(source.find(module), SPC_STDLIB "/internal/");
  LoadedProgram loaded(source, {.standardLibrary = SPC_STDLIB});
  auto run = [&](int fault) {
    Progress progress;
    evaluate(loaded.program(), loaded.inputs({{"fault", {fault}}, {"m", std::vector<mpz_class>(32, 7)}}),
             progress);
  };
  for (int fault = 0; fault < words; ++fault)
    EXPECT_THROW(run(fault), FalseStatement) << fault;
  EXPECT_NO_THROW(run(words));
}

} // namespace
} // namespace spc::test
