// Every engine of the hash against OpenSSL's hash of one message at a time.
#include "runtime/base/support/bits.h"
#include "runtime/base/support/many_hashes.h"
#include "runtime/base/support/parallel.h"

#include <gtest/gtest.h>

#include <random>

namespace spc::test {
namespace {

Bytes noise(size_t size) {
  std::mt19937 generator(size);
  Bytes bytes(size);
  for (uint8_t& byte : bytes)
    byte = generator();
  return bytes;
}

/// Parts of these sizes, of which the first is shared, with gaps between one message's and the next's.
void expectPlainDigests(const HashEngine& engine, const std::vector<size_t>& sizes, size_t count,
                        unsigned keptBytes) {
  std::vector<Bytes> sources;
  std::vector<MessagePart> parts;
  for (size_t size : sizes) {
    size_t stride = parts.empty() ? 0 : size + parts.size() - 1;
    sources.push_back(noise((count - 1) * stride + size));
    parts.push_back({sources.back().data(), size, stride});
  }
  std::vector<Digest> digests(count + 1);
  hashMany(parts, {digests.data(), count}, keptBytes, engine);
  for (size_t i = 0; i < count; ++i) {
    Sha256 plain;
    for (const MessagePart& part : parts)
      plain.add({part.data + i * part.stride, part.size});
    Digest expected = plain.finish();
    std::fill(expected.begin() + keptBytes, expected.end(), 0);
    ASSERT_EQ(digests[i], expected) << engine.name << ", message " << i << " of " << count << ", parts of "
                                    << testing::PrintToString(sizes);
  }
  EXPECT_EQ(digests.back(), Digest{});
}

TEST(ManyHashes, EveryLengthAroundABlock) {
  for (const HashEngine& engine : hashEngines())
    for (size_t size = 0; size < 330; ++size)
      expectPlainDigests(engine, {size % 3, size}, 17, sizeof(Digest));
}

TEST(ManyHashes, EveryNumberOfMessagesAndOfKeptBytes) {
  for (const HashEngine& engine : hashEngines())
    for (size_t count = 1; count < 36; ++count)
      expectPlainDigests(engine, {1, 25, 25}, count, 1 + count % sizeof(Digest));
}

TEST(ManyHashes, LongAndShortPartsInAnyOrder) {
  const std::vector<size_t> cases[] = {{1, 16, 1024, 8, 8, 8, 8},
                                       {0, 128, 128},
                                       {200, 3, 0, 191, 192, 193},
                                       {64, 256, 1, 255},
                                       {1, 16, 4, 4, 4, 4}};
  for (const HashEngine& engine : hashEngines())
    for (const auto& sizes : cases)
      expectPlainDigests(engine, sizes, 37, 26);
}

TEST(ManyHashes, ALongMessageIsItsLengthAndItsBlocks) {
  constexpr size_t block = 1 << 16;
  for (size_t size : {size_t{0}, block - 1, block, 5 * block + 1, 33 * block + 70}) {
    Bytes bytes = noise(size);
    Sha256 plain;
    plain.addNumber(size);
    for (size_t at = 0; at < size; at += block)
      plain.add(Sha256().add({&bytes[at], std::min(block, size - at)}).finish());
    EXPECT_EQ(treeHash(bytes), plain.finish()) << size;
  }
}

TEST(Work, TheNonceIsTheLeast) {
  for (unsigned bits : {0, 1, 5, 8, 9, 12, 14, 15}) {
    Bytes prefix = noise(47 - 2 * bits);
    uint64_t least = 0;
    for (;; ++least) {
      Digest digest = Sha256().add(prefix).addNumber(least).finish();
      bool hasZeros = ((digest[0] | digest[1] << 8) & lowMask(bits)) == 0;
      ASSERT_EQ(showsWork(prefix, least, bits), hasZeros);
      if (hasZeros)
        break;
    }
    for (const HashEngine& engine : hashEngines())
      for (unsigned threads : {1, 3})
        withThreads(threads, [&] { EXPECT_EQ(leastNonce(prefix, bits, engine), least) << engine.name; });
  }
}

} // namespace
} // namespace spc::test
