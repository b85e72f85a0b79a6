#include "runtime/abi/decisions.h"
#include "runtime/base/support/sha256.h"
#include "test/support/saved/recorded.h"

#include <gtest/gtest.h>

namespace spc::test {
namespace {

/// The digest, or why there is none.
std::string outcomeOf(const FrozenPrograms& programs, const RecordedCase& recorded, uint32_t version) {
  try {
    driver::Product product = programs.plan(recorded, version);
    return product.error ? product.diagnostics : toHex(product.interface.digest);
  } catch (const std::exception& error) {
    return error.what();
  }
}

/// Its parameter is a bundle's name.
class RecordedDigests : public testing::TestWithParam<std::string> {};

TEST_P(RecordedDigests, Hold) {
  FrozenPrograms programs;
  size_t compared = 0;
  for (uint32_t version = abi::firstProofVersion; version <= abi::latestProofVersion; ++version) {
    bool isReleased = std::filesystem::exists(savedFolder() / ("v" + std::to_string(version)));
    if (version == abi::latestProofVersion && !isReleased)
      continue;
    for (const RecordedCase& recorded : recordedCases(version)) {
      if (!recorded.command.starts_with(GetParam() + "/"))
        continue;
      EXPECT_EQ(outcomeOf(programs, recorded, version), recorded.digest)
          << recorded.command << " --proof-version " << version
          << "\nTo see it: split-file test/saved/frozen/" << GetParam() << ".txt " << GetParam();
      ++compared;
    }
  }
  EXPECT_GT(compared, 0U);
}

std::vector<std::string> bundleNames() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(savedFolder() / "frozen"))
    if (entry.path().extension() == ".txt")
      names.push_back(entry.path().stem());
  return names;
}

INSTANTIATE_TEST_SUITE_P(Saved, RecordedDigests, testing::ValuesIn(bundleNames()),
                         [](const auto& info) { return info.param; });

} // namespace
} // namespace spc::test
