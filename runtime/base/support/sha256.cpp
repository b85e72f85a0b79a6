#include "runtime/base/support/sha256.h"

#include "runtime/base/support/many_hashes.h"
#include "runtime/base/support/parallel.h"

#include <algorithm>
#include <bit>

static_assert(std::endian::native == std::endian::little,
              "words are hashed and stored as they lie in memory");

namespace spc {

Sha256::Sha256() { SHA256_Init(&state_); }

Sha256& Sha256::add(ByteSpan bytes) {
  SHA256_Update(&state_, bytes.data(), bytes.size());
  return *this;
}

Sha256& Sha256::add(std::string_view text) {
  SHA256_Update(&state_, text.data(), text.size());
  return *this;
}

Sha256& Sha256::addNumber(uint64_t number) {
  SHA256_Update(&state_, &number, sizeof number);
  return *this;
}

Digest Sha256::finish() {
  Digest digest;
  SHA256_Final(digest.data(), &state_);
  return digest;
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

std::string toHex(ByteSpan bytes) {
  std::string text;
  for (uint8_t byte : bytes)
    for (int nibble : {byte >> 4, byte & 15})
      text += "0123456789abcdef"[nibble];
  return text;
}

} // namespace spc
