#include "runtime/base/host/output_file.h"
#include "runtime/base/support/errors.h"
#include "test/fuzz/target.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>

namespace spc::fuzz {
namespace {

Target chosen;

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

/// Without SPC_FUZZ_TARGET it lists the targets. It adds a target's own seeds to the folder SPC_FUZZ_CORPUS.
extern "C" int LLVMFuzzerInitialize(int*, char***) {
  const char *name = std::getenv("SPC_FUZZ_TARGET"), *corpus = std::getenv("SPC_FUZZ_CORPUS");
  if (name == nullptr) {
    for (const auto& [known, target] : allTargets())
      std::puts(known.c_str());
    std::exit(0);
  }
  chosen = allTargets().at(name);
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
  return 0;
}

} // namespace spc::fuzz
