#include "runtime/base/support/hash_engines.h"

#include <openssl/sha.h>

#include <algorithm>
#include <numeric>
#include <vector>

#ifdef SPC_HAS_IPSEC_MB
// glibc's header spells the type as C does.
#ifndef _Bool
#define _Bool bool // NOLINT(bugprone-reserved-identifier, readability-identifier-naming)
#endif
#include <sys/platform/x86.h>

// From the static archive of Intel's Multi-Buffer Crypto library. Its public interface queues jobs around
// these routines, which costs more than the hash of a Merkle node. Their layout is the same from its
// release 1.3 to 2.0, but no header promises that, so each is tried before it is used.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void call_sha256_x16_avx512_from_c(spc::HashLanes* lanes, uint64_t count);
void call_sha256_ni_x2_sse_from_c(spc::HashLanes* lanes, uint64_t count);
void call_sha256_oct_avx2_from_c(spc::HashLanes* lanes, uint64_t count);
}
// NOLINTEND(readability-identifier-naming)
#endif

namespace spc {
namespace {

void compressWithOpenSsl(HashLanes* lanes, uint64_t count) {
  SHA256_CTX context{};
  std::copy_n(lanes->states.begin(), hashStateWords, context.h);
  SHA256_Update(&context, lanes->blocks[0], count * hashBlockBytes);
  std::copy_n(context.h, hashStateWords, lanes->states.begin());
}

constexpr HashEngine openSslEngine{.name = "OpenSSL", .compress = compressWithOpenSsl};

std::vector<HashEngine> multiBufferEngines() {
  std::vector<HashEngine> engines;
#ifdef SPC_HAS_IPSEC_MB
  // glibc has asked the CPU already, and asking again is slow in a virtual machine.
  if (CPU_FEATURE_ACTIVE(AVX512F) && CPU_FEATURE_ACTIVE(AVX512BW) && CPU_FEATURE_ACTIVE(AVX512DQ) &&
      CPU_FEATURE_ACTIVE(AVX512VL))
    engines.push_back({.name = "AVX-512",
                       .lanes = 16,
                       .wordStride = mostHashLanes,
                       .laneStride = 1,
                       .compress = call_sha256_x16_avx512_from_c});
  if (CPU_FEATURE_ACTIVE(SHA) && CPU_FEATURE_ACTIVE(SSE4_1))
    engines.push_back({.name = "SHA-NI", .lanes = 2, .compress = call_sha256_ni_x2_sse_from_c});
  if (CPU_FEATURE_ACTIVE(AVX2))
    engines.push_back({.name = "AVX2",
                       .lanes = 8,
                       .wordStride = mostHashLanes,
                       .laneStride = 1,
                       .compress = call_sha256_oct_avx2_from_c});
#endif
  return engines;
}

bool agreesWithOpenSsl(const HashEngine& engine) {
  std::array<uint8_t, hashBlockBytes + mostHashLanes> bytes;
  std::iota(bytes.begin(), bytes.end(), 0);
  HashLanes many = engine.start();
  for (unsigned lane = 0; lane < engine.lanes; ++lane)
    many.blocks[lane] = &bytes[lane];
  engine.compress(&many, 1);
  for (unsigned lane = 0; lane < engine.lanes; ++lane) {
    HashLanes one = openSslEngine.start();
    one.blocks[0] = &bytes[lane];
    openSslEngine.compress(&one, 1);
    for (unsigned word = 0; word < hashStateWords; ++word)
      if (many.states[word * engine.wordStride + lane * engine.laneStride] != one.states[word])
        return false;
  }
  return true;
}

} // namespace

HashLanes HashEngine::start() const {
  SHA256_CTX context;
  SHA256_Init(&context);
  HashLanes fresh{};
  for (unsigned lane = 0; lane < lanes; ++lane)
    for (unsigned word = 0; word < hashStateWords; ++word)
      fresh.states[word * wordStride + lane * laneStride] = context.h[word];
  return fresh;
}

std::span<const HashEngine> hashEngines() {
  static const std::vector<HashEngine> engines = [] {
    std::vector<HashEngine> usable = multiBufferEngines();
    std::erase_if(usable, [](const HashEngine& engine) { return !agreesWithOpenSsl(engine); });
    usable.push_back(openSslEngine);
    return usable;
  }();
  return engines;
}

} // namespace spc
