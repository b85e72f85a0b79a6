#pragma once

#include "runtime/base/support/hash_engines.h"
#include "runtime/base/support/sha256.h"

// SHA-256 of many messages of one length, which is several times as fast as hashing each alone.
namespace spc {

/// The same stretch of every message: message i has the `size` bytes from `data + i * stride`.
struct MessagePart {
  const uint8_t* data = nullptr;
  size_t size = 0;
  /// Zero if the messages share the bytes.
  size_t stride = 0;
};

/// Hashes a message for each of `digests`, on the calling thread. Each message is its parts in order. A
/// digest keeps its first `keptBytes`, and the rest are zero.
void hashMany(std::span<const MessagePart> parts, std::span<Digest> digests,
              unsigned keptBytes = sizeof(Digest), const HashEngine& engine = hashEngines().front());

/// Of one long message: hashes its blocks of 64 KiB, on all threads, and then its length and their digests.
Digest treeHash(ByteSpan bytes);

/// Whether the hash of `prefix` and the nonce's eight bytes starts with `bits` zeros. Both the nonce and the
/// hash's first eight bytes are numbers with the least significant byte first, and the zeros are the lowest
/// bits.
bool showsWork(ByteSpan prefix, uint64_t nonce, unsigned bits);

/// The least nonce that does, so the answer is the same on any number of threads. The prefix has at most 47
/// bytes, which makes each try one block.
uint64_t leastNonce(ByteSpan prefix, unsigned bits, const HashEngine& engine = hashEngines().front());

} // namespace spc
