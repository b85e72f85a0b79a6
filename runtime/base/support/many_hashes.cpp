#include "runtime/base/support/many_hashes.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/errors.h"
#include "runtime/base/support/parallel.h"

#include <algorithm>
#include <atomic>
#include <cstring>

namespace spc {
namespace {

/// Appends what SHA-256 puts after a message of `size` bytes: a one bit, zeros, and the size in bits.
void appendPadding(Bytes& tail, uint64_t size) {
  uint64_t bits = __builtin_bswap64(8 * size);
  tail.push_back(0x80);
  tail.resize((tail.size() + sizeof bits + hashBlockBytes - 1) / hashBlockBytes * hashBlockBytes);
  std::memcpy(&tail[tail.size() - sizeof bits], &bits, sizeof bits);
}

/// The blocks of a message for each lane. An engine reads whole blocks, so a long part's middle is read where
/// it lies, and all else is *staged*: copied side by side into memory of the lane's own.
class LaneMessages {
public:
  LaneMessages(std::span<const MessagePart> parts, const HashEngine& engine) : engine_(engine) {
    // Below this, copying costs less than another call of the engine.
    constexpr size_t leastBlocksInPlace = 2;
    uint64_t total = 0;
    for (const MessagePart& part : parts) {
      size_t head = std::min(part.size, (hashBlockBytes - total % hashBlockBytes) % hashBlockBytes);
      size_t middle = (part.size - head) / hashBlockBytes * hashBlockBytes;
      total += part.size;
      if (middle < leastBlocksInPlace * hashBlockBytes) {
        stage(part);
        continue;
      }
      stage({part.data, head, part.stride});
      endStagedRun();
      runs_.push_back({.source = {part.data + head, middle, part.stride}});
      stage({part.data + head + middle, part.size - head - middle, part.stride});
    }
    appendPadding(staged_, total);
    endStagedRun();
    // What the messages share is staged once, and stays.
    laneBytes_ = staged_.size();
    staged_.resize(laneBytes_ * engine.lanes);
    for (unsigned lane = 1; lane < engine.lanes; ++lane)
      std::copy_n(staged_.data(), laneBytes_, &staged_[lane * laneBytes_]);
  }

  /// Takes `count` messages from `first` on into the lanes. Spare lanes repeat the last.
  void compress(HashLanes& lanes, uint64_t first, unsigned count) {
    for (const Placed& copy : copies_)
      copyToLanes(copy, first, count);
    for (const Placed& run : runs_) {
      bool isStaged = run.source.data == nullptr;
      const uint8_t* data = isStaged ? &staged_[run.offset] : run.source.data + first * run.source.stride;
      size_t stride = isStaged ? laneBytes_ : run.source.stride;
      for (unsigned lane = 0; lane < engine_.lanes; ++lane)
        lanes.blocks[lane] = data + std::min(lane, count - 1) * stride;
      engine_.compress(&lanes, run.source.size / hashBlockBytes);
    }
  }

private:
  /// Bytes of each message, and where they are staged.
  struct Placed {
    MessagePart source;
    size_t offset = 0;
  };

  void stage(const MessagePart& part) {
    if (part.stride != 0 && part.size != 0)
      copies_.push_back({part, staged_.size()});
    staged_.insert(staged_.end(), part.data, part.data + part.size);
  }

  void endStagedRun() {
    if (staged_.size() != stagedRunsEnd_)
      runs_.push_back({.source = {.size = staged_.size() - stagedRunsEnd_}, .offset = stagedRunsEnd_});
    stagedRunsEnd_ = staged_.size();
  }

  // A call of memcpy would cost a third as much as hashing a block, and moves of a known size are inlined.
  void copyToLanes(const Placed& copy, uint64_t first, unsigned count) {
    size_t size = copy.source.size, fromStride = copy.source.stride, toStride = laneBytes_;
    const uint8_t* from = copy.source.data + first * fromStride;
    uint8_t* to = &staged_[copy.offset];
    auto inMovesOf = [=]<size_t Move>(std::integral_constant<size_t, Move>) {
      for (size_t done = 0; done < size; done += Move)
        for (size_t lane = 0, at = std::min(done, size - Move); lane < count; ++lane)
          std::memcpy(to + lane * toStride + at, from + lane * fromStride + at, Move);
    };
    if (size >= 16)
      inMovesOf(std::integral_constant<size_t, 16>());
    else if (size >= 4)
      inMovesOf(std::integral_constant<size_t, 4>());
    else
      inMovesOf(std::integral_constant<size_t, 1>());
  }

  const HashEngine& engine_;
  /// A run is adjacent blocks. One whose source has no data is staged.
  std::vector<Placed> runs_, copies_;
  Bytes staged_;
  size_t laneBytes_ = 0, stagedRunsEnd_ = 0;
};

/// Reads eight bytes of each lane's digest, from byte 8 * index on.
class DigestBytes {
public:
  DigestBytes(const HashLanes& lanes, const HashEngine& engine, size_t index)
      : first_(&lanes.states[2 * index * engine.wordStride]), second_(first_ + engine.wordStride),
        laneStride_(engine.laneStride) {}

  // SHA-256 writes a word's most significant byte first.
  uint64_t of(size_t lane) const {
    return __builtin_bswap64(uint64_t{first_[lane * laneStride_]} << 32 | second_[lane * laneStride_]);
  }

private:
  const uint32_t *first_, *second_;
  size_t laneStride_;
};

} // namespace

void hashMany(std::span<const MessagePart> parts, std::span<Digest> digests, unsigned keptBytes,
              const HashEngine& engine) {
  if (digests.empty())
    return;
  // With most of the lanes idle, one message at a time is faster.
  constexpr unsigned lanesPerMessage = 4;
  if (digests.size() * lanesPerMessage <= engine.lanes)
    return hashMany(parts, digests, keptBytes, hashEngines().back());

  std::array<uint64_t, sizeof(Digest) / sizeof(uint64_t)> kept{};
  std::memset(kept.data(), 0xff, keptBytes);
  LaneMessages messages(parts, engine);
  const HashLanes start = engine.start();
  HashLanes lanes;
  for (uint64_t first = 0; first < digests.size(); first += engine.lanes) {
    unsigned count = std::min<uint64_t>(engine.lanes, digests.size() - first);
    if (engine.wordStride == 1)
      std::copy_n(start.states.begin(), engine.lanes * hashStateWords, lanes.states.begin());
    else
      lanes.states = start.states;
    messages.compress(lanes, first, count);
    for (size_t index = 0; index < kept.size(); ++index) {
      DigestBytes bytes(lanes, engine, index);
      for (uint64_t lane = 0, mask = kept[index]; lane < count; ++lane) {
        uint64_t cut = bytes.of(lane) & mask;
        std::memcpy(&digests[first + lane][index * sizeof cut], &cut, sizeof cut);
      }
    }
  }
}

Digest treeHash(ByteSpan bytes) {
  constexpr size_t blockBytes = size_t{1} << 16;
  uint64_t wholeBlocks = bytes.size() / blockBytes;
  std::vector<Digest> blocks(wholeBlocks);
  parallelFor((wholeBlocks + mostHashLanes - 1) / mostHashLanes, 1, [&](uint64_t begin, uint64_t end) {
    uint64_t first = begin * mostHashLanes, last = std::min(end * mostHashLanes, wholeBlocks);
    MessagePart part{.data = &bytes[first * blockBytes], .size = blockBytes, .stride = blockBytes};
    hashMany({&part, 1}, {&blocks[first], last - first});
  });
  if (ByteSpan rest = bytes.subspan(wholeBlocks * blockBytes); !rest.empty())
    blocks.push_back(Sha256().add(rest).finish());
  Sha256 root;
  root.addNumber(bytes.size());
  for (const Digest& block : blocks)
    root.add(block);
  return root.finish();
}

bool showsWork(ByteSpan prefix, uint64_t nonce, unsigned bits) {
  Digest digest = Sha256().add(prefix).addNumber(nonce).finish();
  uint64_t first = 0;
  std::memcpy(&first, digest.data(), sizeof first);
  return (first & lowMask(bits)) == 0;
}

uint64_t leastNonce(ByteSpan prefix, unsigned bits, const HashEngine& engine) {
  Bytes block(prefix.begin(), prefix.end());
  block.resize(prefix.size() + sizeof(uint64_t));
  appendPadding(block, block.size());
  SPC_ASSERT(block.size() == hashBlockBytes);

  // Threads take *shares* of nonces in order, and finish every share that starts below the best so far.
  constexpr uint64_t share = 512;
  std::atomic<uint64_t> nextShare = 0, least = ~uint64_t{0};
  auto search = [&](uint64_t, uint64_t) {
    alignas(hashBlockBytes) std::array<std::array<uint8_t, hashBlockBytes>, share> tries;
    for (auto& tried : tries)
      std::ranges::copy(block, tried.begin());
    const HashLanes start = engine.start();
    HashLanes lanes;
    DigestBytes firstBytes(lanes, engine, 0);
    for (uint64_t first = nextShare.fetch_add(share); first < least; first = nextShare.fetch_add(share)) {
      for (uint64_t nonce = first; nonce < first + share; ++nonce)
        std::memcpy(&tries[nonce - first][prefix.size()], &nonce, sizeof nonce);
      for (uint64_t done = 0; done < share && first + done < least; done += engine.lanes) {
        lanes.states = start.states;
        for (unsigned lane = 0; lane < engine.lanes; ++lane)
          lanes.blocks[lane] = tries[done + lane].data();
        engine.compress(&lanes, 1);
        for (unsigned lane = 0; lane < engine.lanes; ++lane)
          if ((firstBytes.of(lane) & lowMask(bits)) == 0)
            for (uint64_t known = least, found = first + done + lane;
                 found < known && !least.compare_exchange_weak(known, found);) {
            }
      }
    }
  };
  // Waking another thread takes as long as some thousand tries.
  constexpr unsigned leastSharedBits = 14;
  parallelFor(bits < leastSharedBits ? 1 : availableThreads(), 1, search);
  return least;
}

} // namespace spc
