#include "runtime/base/host/output_file.h"
#include "runtime/base/support/errors.h"
#include "test/fuzz/target.h"

#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <ctime>
#include <fstream>

/// It ends the process if memory has leaked. It is null in a build without the sanitizers.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::weak]] void __lsan_do_leak_check();

namespace spc::fuzz {
namespace {

Target chosen;
std::optional<double> cpuSecondsAllowed;

/// libFuzzer's own budget is in wall time, of which a busy machine gives us any share.
void stopOnceBudgetIsSpent() {
  double spent = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  if (!cpuSecondsAllowed || spent < *cpuSecondsAllowed)
    return;
  cpuSecondsAllowed.reset();
  // libFuzzer gives up looking for leaks after each input if a cache grows, and does not look when it is
  // stopped.
  if (__lsan_do_leak_check != nullptr)
    __lsan_do_leak_check();
  std::fprintf(stderr, "stat::cpu_seconds: %.1f\n", spent);
  std::raise(SIGUSR1);
}

Targets allTargets() {
  Targets all = frontEndTargets();
  all.merge(dataTargets());
  all.merge(protocolTargets());
  return all;
}

} // namespace

std::string fileHolding(std::string_view bytes) {
  static const int descriptor = memfd_create("input", 0);
  SPC_ASSERT(ftruncate(descriptor, 0) == 0 && lseek(descriptor, 0, SEEK_SET) == 0);
  host::writeAll(descriptor, bytes, "input");
  return "/proc/self/fd/" + std::to_string(descriptor);
}

/// Without SPC_FUZZ_TARGET it lists the targets. It adds a target's own seeds to the folder SPC_FUZZ_CORPUS,
/// and fuzzes until the process has used SPC_FUZZ_SECONDS of CPU time.
extern "C" int LLVMFuzzerInitialize(int*, char***) {
  const char *name = std::getenv("SPC_FUZZ_TARGET"), *corpus = std::getenv("SPC_FUZZ_CORPUS");
  if (name == nullptr) {
    for (const auto& [known, target] : allTargets())
      std::puts(known.c_str());
    std::exit(0);
  }
  chosen = allTargets().at(name);
  if (const char* seconds = std::getenv("SPC_FUZZ_SECONDS"))
    cpuSecondsAllowed = std::stod(seconds);
  if (corpus != nullptr && chosen.makeSeeds)
    for (int number = 0; const std::string& seed : chosen.makeSeeds())
      std::ofstream(corpus + ("/seed-" + std::to_string(number++)), std::ios::binary) << seed;
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    chosen.run(host::asText({data, size}));
  } catch (const UserError& error) {
    SPC_ASSERT(*error.what() != 0);
  } catch (const Rejection& rejection) {
    SPC_ASSERT(*rejection.what() != 0);
  }
  stopOnceBudgetIsSpent();
  return 0;
}

} // namespace spc::fuzz
