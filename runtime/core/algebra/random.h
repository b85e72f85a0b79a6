#pragma once

#include "runtime/base/support/sha256.h"
#include "runtime/core/algebra/table.h"

namespace spc {

/// A source of uniform bytes and elements. Tests override `fill` to choose the elements.
class Random {
public:
  virtual ~Random() = default;
  virtual void bytes(std::span<uint8_t> out) = 0;
  /// Makes every entry uniform in the table's own field.
  virtual void fill(const WritableTable& table);

  /// Uniform in E.
  Element element(const Field& field);
  Digest seed();
};

/// AES-256 in counter mode.
class CipherRandom final : public Random {
public:
  /// Keyed by the operating system.
  CipherRandom();
  /// Each `stream` under one key is independent.
  explicit CipherRandom(const Digest& key, uint64_t stream = 0);
  ~CipherRandom() override;

  void bytes(std::span<uint8_t> out) override;

private:
  struct Cipher;
  std::unique_ptr<Cipher> cipher_;
};

} // namespace spc
