#include "runtime/core/algebra/random.h"

#include <openssl/evp.h>
#include <sys/random.h>

#include <algorithm>

namespace spc {
namespace {

Digest systemKey() {
  Digest key;
  if (getentropy(key.data(), key.size()) != 0)
    throw UserError("the operating system gives no randomness");
  return key;
}

} // namespace

void Random::fill(const WritableTable& table) {
  const Field& field = table.field();
  unsigned wordBytes = field.wordBytes();
  for (unsigned plane = 0; plane < table.planes(); ++plane) {
    for (uint64_t kept = 0; kept < table.size();) {
      uint64_t drawn = kept;
      bytes({table.word(drawn, plane), (table.size() - drawn) * wordBytes});
      // Where nearly every word is an element, as in Goldilocks, one pass usually finds them all good.
      if (field.areWords({table.word(drawn, plane), (table.size() - drawn) * wordBytes}))
        break;
      for (; drawn < table.size(); ++drawn) {
        uint8_t* word = table.word(drawn, plane);
        field.maskWord(word);
        if (field.areWords({word, wordBytes}) && kept++ != drawn)
          std::memcpy(table.word(kept - 1, plane), word, wordBytes);
      }
    }
  }
}

Element Random::element(const Field& field) {
  WritableTable one(field, Over::Extension, 1);
  fill(one);
  return one[0];
}

Digest Random::seed() {
  Digest key;
  bytes(key);
  return key;
}

struct CipherRandom::Cipher {
  std::unique_ptr<EVP_CIPHER_CTX, decltype(&EVP_CIPHER_CTX_free)> context{EVP_CIPHER_CTX_new(),
                                                                          EVP_CIPHER_CTX_free};
};

CipherRandom::CipherRandom() : CipherRandom(systemKey()) {}

CipherRandom::CipherRandom(const Digest& key, uint64_t stream) : cipher_(std::make_unique<Cipher>()) {
  // The counter runs in the block's last bytes, so streams never meet.
  std::array<uint8_t, 16> counter{};
  std::memcpy(counter.data(), &stream, sizeof stream);
  if (!cipher_->context ||
      EVP_EncryptInit_ex(cipher_->context.get(), EVP_aes_256_ctr(), nullptr, key.data(), counter.data()) != 1)
    throw UserError("OpenSSL does not provide AES-256");
}

CipherRandom::~CipherRandom() = default;

void CipherRandom::bytes(std::span<uint8_t> out) {
  static constexpr std::array<uint8_t, 4096> zeros{};
  while (!out.empty()) {
    int wanted = static_cast<int>(std::min(out.size(), zeros.size())), written = 0;
    int status = EVP_EncryptUpdate(cipher_->context.get(), out.data(), &written, zeros.data(), wanted);
    SPC_ASSERT(status == 1 && written == wanted);
    out = out.subspan(wanted);
  }
}

} // namespace spc
