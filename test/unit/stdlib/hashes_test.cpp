// Dishonest provers of the hashes on bytes, in both kinds of field.
#include "runtime/base/support/errors.h"
#include "runtime/core/evaluation/evaluate.h"
#include "test/support/jit/jit.h"
#include "test/unit/stdlib/written_circuit.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <regex>
#include <sstream>

namespace spc::test {
namespace {

class Hashes : public testing::TestWithParam<bool> {
protected:
  static bool isBinary() { return GetParam(); }
  static std::string field() { return isBinary() ? "field binary(1);\n" : ""; }

  static std::string declareMessage(int bytes) {
    return fmt::format("witness m[{}{}]; witness length{};\n", bytes, isBinary() ? ", 8" : "",
                       isBinary() ? "[12]" : "");
  }

  static Tables messageOf(int bytes, int length) {
    Tables tables{{"m", ir::Entries(isBinary() ? 8 * bytes : bytes, 1)}, {"length", {length}}};
    if (isBinary()) {
      tables["length"].clear();
      for (int k = 0; k < 12; ++k)
        tables["length"].emplace_back(length >> k & 1);
    }
    return tables;
  }

  /// The prover flips a bit of one word of the module's trace, and carries on from there. So only that word's
  /// own constraint can stop it. `place` numbers the words, of which every `stride`th is tried.
  static void expectFaultsStopped(const std::string& module, const std::string& place, int words, int stride,
                                  const std::string& call, int bytes) {
    std::ostringstream library;
    library << std::ifstream(SPC_STDLIB "/" + module).rdbuf();
    std::string source = std::regex_replace(library.str(), std::regex("internal/"), SPC_STDLIB "/internal/");
    source = std::regex_replace(source, std::regex("= piece_of\\("), "= faulty(" + place + ", ");
    source.insert(source.find("\n\n", source.find("import \"")),
                  fmt::format("\n{} input fault: {};\n", field(), words + 1) +
                      "fn faulty(at, word, k) = piece_of(xor(word, (fault == at) << (at % 31)), k);");
    LoadedProgram loaded(source + declareMessage(bytes) + "output digest = " + call + ";",
                         {.standardLibrary = SPC_STDLIB});
    Tables tables = messageOf(bytes, bytes);
    auto run = [&](int fault) {
      Progress progress;
      tables["fault"] = {fault};
      evaluate(loaded.program(), loaded.inputs(tables), progress);
    };
    EXPECT_NO_THROW(run(words));
    for (int fault = 0; fault < words; fault += stride)
      EXPECT_THROW(run(fault), FalseStatement) << fault;
  }
};

TEST_P(Hashes, KeccakStopsAProverWhoMiscomputesOneLane) {
  // What θ adds after the last round is never used, so only the lanes have numbers.
  expectFaultsStopped("keccak.spc", "if slot < 25 then 625 * b + 25 * r + slot else 1251", 1250, 7,
                      "sha3_256(m)", 136);
}

TEST_P(Hashes, Blake3StopsAProverWhoMiscomputesOneWord) {
  expectFaultsStopped("blake3.spc", "488 * n + slot", 18 * 488, 37, "blake3_prefix(m, length)", 1025);
}

TEST_P(Hashes, OnlyTheMarksOfTheLengthPass) {
  constexpr int bytes = 4;
  WrittenCircuit circuit("import \"" SPC_STDLIB "/internal/messages.spc\";\n" + field() +
                             declareMessage(bytes) +
                             "fn hash(prefix) = [prefix.bit_at(x, k) for x: 4, k: 8];"
                             "output kept = hash_each_prefix(hash, m, length);",
                         2);
  ASSERT_EQ(circuit.error(), "");
  // In a prime field a mark may be no bit, and the marks 2, 0 add up as 1, 1 do.
  int values = isBinary() ? 2 : 3;
  for (int length : {0, 1, 2, 3, 4, 5, 8, 9, 2049})
    for (int choice = 0; choice < values * values * values * values; ++choice) {
      Tables tables = messageOf(bytes, length);
      bool isHonest = length <= bytes;
      for (int x = 0, rest = choice; x < bytes; ++x, rest /= values) {
        tables["is_inside"].emplace_back(rest % values);
        isHonest &= rest % values == static_cast<int>(x < length);
      }
      EXPECT_EQ(circuit.falseAsserts(tables).empty(), isHonest) << length << " " << choice;
    }
}

TEST(Blake3, RefusesAWordThatIsNotOfBits) {
  WrittenCircuit circuit("import std.blake3; witness m[1]; output digest = blake3(m);", 2);
  auto refusesBits = [&](int entry) {
    Messages messages = circuit.falseAsserts({{"m", {7}}, {"mixed", ir::Entries(size_t{56} * 32, entry)}});
    return std::ranges::count(messages, "a value is neither 0 nor 1") > 0;
  };
  EXPECT_TRUE(refusesBits(2));
  EXPECT_FALSE(refusesBits(1));
}

INSTANTIATE_TEST_SUITE_P(Fields, Hashes, testing::Bool(),
                         [](const auto& each) { return each.param ? "bits" : "prime"; });

} // namespace
} // namespace spc::test
