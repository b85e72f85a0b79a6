#pragma once

#include "runtime/base/support/buffer.h"

#include <openssl/sha.h>

#include <array>
#include <string>
#include <string_view>

namespace spc {

using Digest = std::array<uint8_t, 32>;

class Sha256 {
public:
  Sha256();
  Sha256& add(ByteSpan bytes);
  Sha256& add(std::string_view text);
  /// Eight bytes, least significant first.
  Sha256& addNumber(uint64_t number);
  Digest finish();

private:
  SHA256_CTX state_;
};

std::string toHex(ByteSpan bytes);

} // namespace spc
