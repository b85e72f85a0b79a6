#include "runtime/argument/prover/secret_file.h"
#include "runtime/base/host/output_file.h"
#include "runtime/base/support/errors.h"
#include "runtime/base/support/sha256.h"
#include "runtime/base/text/file.h"
#include "test/support/scratch/scratch_folder.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/resource.h>

#include <atomic>
#include <csignal>
#include <filesystem>
#include <thread>

namespace spc::test {
namespace {

namespace fs = std::filesystem;
using Files = InScratchFolder;

std::string contentsOf(const std::string& path) { return text::readFile(path, 1 << 20); }
auto filesHere() { return std::distance(fs::directory_iterator("."), fs::directory_iterator()); }

TEST_F(Files, AppearWholeOrNotAtAll) {
  save("f", "old");
  {
    host::OutputFile abandoned("f");
    abandoned.write("new");
  }
  EXPECT_EQ(contentsOf("f"), "old");
  fs::create_symlink("f", "link");
  host::OutputFile file("link");
  file.write("new");
  file.publish();
  EXPECT_EQ(contentsOf("f"), "new");
  EXPECT_EQ(filesHere(), 2);
}

TEST_F(Files, SurviveAnInterruptAndAFailedWrite) {
  save("f", "old");
  auto interrupt = [] {
    std::signal(SIGINT, SIG_DFL);
    host::guardProcess("p");
    host::OutputFile file("f");
    file.write("new");
    std::raise(SIGINT);
  };
  EXPECT_EXIT(interrupt(), testing::ExitedWithCode(130), "p: error: interrupted");
  auto overflow = [] {
    host::guardProcess("p");
    rlimit limit{1000, 1000};
    setrlimit(RLIMIT_FSIZE, &limit);
    host::exitNow(outcomeOf([] {
                    host::OutputFile file("f");
                    file.write(std::string(2000, 'x'));
                    file.publish();
                    return "written";
                  }),
                  2);
  };
  EXPECT_EXIT(overflow(), testing::ExitedWithCode(2), "f: error: cannot write: File too large");
  EXPECT_EQ(contentsOf("f"), "old");
  EXPECT_EQ(filesHere(), 1);
}

TEST_F(Files, DoNotReplaceOneThatAppearedMeanwhileIfToldNotTo) {
  host::OutputFile file("f", host::OutputFile::Access::OwnerOnly, host::OutputFile::Existing::Refuse);
  save("f", "other");
  EXPECT_THROW(file.publish(), UserError);
  EXPECT_EQ(contentsOf("f"), "other");
}

TEST_F(Files, AStreamGetsNothingThatMayYetBeRefused) {
  int descriptor = open("log", O_WRONLY | O_CREAT, 0600);
  std::string name = "/dev/fd/" + std::to_string(descriptor);
  host::OutputFile(name).write("abandoned");
  host::OutputFile file(name);
  file.write("held");
  file.finish();
  EXPECT_EQ(contentsOf("log"), "");
  file.stopHolding();
  file.write(", then streamed");
  EXPECT_EQ(contentsOf("log"), "held, then streamed");
  close(descriptor);
}

uint64_t spentIn(const std::string& path) {
  return argument::decodeSecretFile(contentsOf(path), path).columnsSpent;
}

TEST_F(Files, ASecretNeverSpendsPastItsBudget) {
  save("s", argument::encodeSecretFile({{1, 2, 3}}));
  std::atomic<int> granted = 0;
  {
    std::vector<std::jthread> provers(8);
    for (std::jthread& prover : provers)
      prover = std::jthread([&] {
        for (int attempt = 0; attempt < 5; ++attempt)
          granted +=
              outcomeOf([] { return argument::SecretFile("s").spend(10, 205), "granted"; }) == "granted";
      });
  }
  EXPECT_EQ(granted, 20);
  EXPECT_EQ(spentIn("s"), 200U);
  EXPECT_THAT(argument::SecretFile("s").secret(), testing::ElementsAre(1, 2, 3));
  EXPECT_THROW(argument::SecretFile("s").spend(UINT64_MAX, 205), UserError);
}

TEST(SecretFile, KeepsTheLayoutOfVersion1) {
  EXPECT_EQ(toHex(host::asBytes(argument::encodeSecretFile({{1, 2, 3}, 148}))),
            "7370632d7365637265740d0a0100000094000000000000002e7b9b1057e2c31494000000000000002e7b9b1057e2c314"
            "039058c6f2c0cb492c533b0a4d14ef77cc0f78abccced5287d84a1a2011cfb81010203");
}

TEST_F(Files, NoChangedByteLowersASecretsCount) {
  std::string whole = argument::encodeSecretFile({{1, 2, 3}, 148});
  for (size_t at = 0; at < whole.size(); ++at) {
    std::string changed = whole;
    changed[at] ^= 4;
    EXPECT_THROW(argument::decodeSecretFile(whole.substr(0, at), "s"), UserError);
    // One torn copy of the count is what a crash can leave.
    if (at < 16 || at >= 48) {
      EXPECT_THROW(argument::decodeSecretFile(changed, "s"), UserError);
    } else {
      EXPECT_EQ(argument::decodeSecretFile(changed, "s").columnsSpent, 148U);
    }
  }
}

TEST_F(Files, ACrashBetweenTheCopiesKeepsTheHigherCount) {
  for (size_t copy : {16, 32}) {
    std::string bytes = argument::encodeSecretFile({{1}, 10});
    save("s", bytes.replace(copy, 16, argument::encodeSecretFile({{1}, 20}), copy, 16));
    argument::SecretFile("s").spend(5, 100);
    EXPECT_EQ(contentsOf("s"), argument::encodeSecretFile({{1}, 25}));
  }
}

} // namespace
} // namespace spc::test
