#include "runtime/base/support/sha256.h"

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

std::string toHex(ByteSpan bytes) {
  std::string text;
  for (uint8_t byte : bytes)
    for (int nibble : {byte >> 4, byte & 15})
      text += "0123456789abcdef"[nibble];
  return text;
}

} // namespace spc
