#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

// The implementations of SHA-256's compression function, each from a library. A message is compressed 64
// bytes at a time, and each block needs the one before. So an engine gains its speed by working on several
// messages at once, one in each of its *lanes*. All engines give the same digests.
namespace spc {

constexpr unsigned hashBlockBytes = 64, hashStateWords = 8, mostHashLanes = 16;

/// The messages that an engine is working on. The layout is that of Intel's SHA256_ARGS.
struct alignas(64) HashLanes {
  std::array<uint32_t, size_t{hashStateWords} * mostHashLanes> states;
  /// Each lane's next block.
  std::array<const uint8_t*, mostHashLanes> blocks;
};

struct HashEngine {
  std::string_view name;
  unsigned lanes = 1;
  /// Word w of lane l's state is states[w * wordStride + l * laneStride].
  unsigned wordStride = 1, laneStride = hashStateWords;
  /// Takes `count` >= 1 adjacent blocks into each lane's state. It may change `blocks`.
  void (*compress)(HashLanes* lanes, uint64_t count) = nullptr;

  /// Every lane as it is before a message's first block.
  HashLanes start() const;
};

/// Those that this CPU can run, fastest first. The last is OpenSSL, which has one lane.
std::span<const HashEngine> hashEngines();

} // namespace spc
