#include "runtime/base/host/cpu.h"

#include "runtime/base/support/errors.h"

#include <array>
#include <cstdint>

#if defined(__x86_64__)
#include <cpuid.h>
#else
#include <sys/auxv.h>
#endif

namespace spc::host {
namespace {

struct Feature {
  std::string_view name;
  /// The word that reports it, which is zero if the system does not save its registers.
  uint64_t word;
  unsigned bit;
};

#if defined(__x86_64__)

constexpr const char* portableCpu = "x86-64";

struct Registers {
  unsigned a = 0, b = 0, c = 0, d = 0;
};

Registers identify(unsigned leaf, unsigned subleaf) {
  Registers out;
  __get_cpuid_count(leaf, subleaf, &out.a, &out.b, &out.c, &out.d);
  return out;
}

auto knownFeatures() {
  Registers basic = identify(1, 0), more = identify(7, 0), amd = identify(0x80000001, 0);
  Registers newer = more.a >= 1 ? identify(7, 1) : Registers{};
  unsigned saved = 0, unused = 0;
  if ((basic.c & bit_OSXSAVE) != 0)
    asm volatile("xgetbv" : "=a"(saved), "=d"(unused) : "c"(0));
  unsigned ymm = (saved & 0x06) == 0x06 ? ~0U : 0, zmm = (saved & 0xe6) == 0xe6 ? ~0U : 0;
  return std::to_array<Feature>({{"sse3", basic.c, 0},
                                 {"pclmul", basic.c, 1},
                                 {"ssse3", basic.c, 9},
                                 {"fma", basic.c & ymm, 12},
                                 {"cx16", basic.c, 13},
                                 {"sse4.1", basic.c, 19},
                                 {"sse4.2", basic.c, 20},
                                 {"movbe", basic.c, 22},
                                 {"popcnt", basic.c, 23},
                                 {"avx", basic.c & ymm, 28},
                                 {"f16c", basic.c & ymm, 29},
                                 {"bmi", more.b, 3},
                                 {"avx2", more.b & ymm, 5},
                                 {"bmi2", more.b, 8},
                                 {"avx512f", more.b & zmm, 16},
                                 {"avx512dq", more.b & zmm, 17},
                                 {"adx", more.b, 19},
                                 {"avx512ifma", more.b & zmm, 21},
                                 {"avx512cd", more.b & zmm, 28},
                                 {"sha", more.b, 29},
                                 {"avx512bw", more.b & zmm, 30},
                                 {"avx512vl", more.b & zmm, 31},
                                 {"avx512vbmi", more.c & zmm, 1},
                                 {"avx512vbmi2", more.c & zmm, 6},
                                 {"gfni", more.c, 8},
                                 {"vpclmulqdq", more.c & ymm, 10},
                                 {"avx512vnni", more.c & zmm, 11},
                                 {"avx512bitalg", more.c & zmm, 12},
                                 {"avx512vpopcntdq", more.c & zmm, 14},
                                 {"avx512fp16", more.d & zmm, 23},
                                 {"avxvnni", newer.a & ymm, 4},
                                 {"avxifma", newer.a & ymm, 23},
                                 {"lzcnt", amd.c, 5},
                                 {"sse4a", amd.c, 6},
                                 {"xop", amd.c & ymm, 11},
                                 {"fma4", amd.c & ymm, 16},
                                 {"tbm", amd.c, 21}});
}

#else

constexpr const char* portableCpu = "generic";

auto knownFeatures() {
  uint64_t first = getauxval(AT_HWCAP), second = getauxval(AT_HWCAP2);
  // LLVM's `aes` and `crypto` stand for the polynomial multiplication too.
  return std::to_array<Feature>({{"neon", first, 1},
                                 {"aes", first, 4},
                                 {"crypto", first, 4},
                                 {"sha2", first, 6},
                                 {"crc", first, 7},
                                 {"lse", first, 8},
                                 {"fullfp16", first, 9},
                                 {"rdm", first, 12},
                                 {"rcpc", first, 15},
                                 {"sha3", first, 17},
                                 {"dotprod", first, 20},
                                 {"sve", first, 22},
                                 {"sve2", second, 1},
                                 {"i8mm", second, 13},
                                 {"cssc", second, 34},
                                 {"mops", second, 43}});
}

#endif

} // namespace

std::string missingCpuFeatures(std::string_view features) {
  static const auto known = knownFeatures();
  std::string missing;
  while (!features.empty()) {
    std::string_view name = features.substr(0, features.find(','));
    features.remove_prefix(std::min(features.size(), name.size() + 1));
    name.remove_prefix(name.starts_with('+') ? 1 : 0);
    for (const Feature& feature : known)
      if (feature.name == name && (feature.word >> feature.bit & 1) == 0)
        missing.append(missing.empty() ? "" : ", ").append(name);
  }
  return missing;
}

void requireCpuFeatures(std::string_view features) {
  if (std::string missing = missingCpuFeatures(features); !missing.empty())
    throw UserError("this CPU lacks instructions that the program was built for: " + missing, {},
                    std::string("help: build it again on this machine, or with --cpu ") + portableCpu);
}

} // namespace spc::host
