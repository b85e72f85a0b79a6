#pragma once

#include "runtime/argument/sumcheck/rejection.h"
#include "runtime/core/algebra/random.h"

namespace spc::argument {

/// The Fiat-Shamir transcript. The only way to read from the proof is to absorb what is read, and
/// as a Random it gives the verifier's challenges.
class Transcript : public Random {
public:
  /// With `coins`, challenges come from there and not from the hash, as an interactive verifier's do.
  Transcript(const Field& field, ByteSpan proof, Random* coins = nullptr);

  const Field& field() const { return field_; }

  /// Absorbs a part of the statement that is not in the proof.
  void bind(ByteSpan bytes);
  /// Hashes the state `length` times over.
  void chain(uint64_t length);

  ByteSpan receive(uint64_t size);
  Digest receiveDigest();
  Element receiveElement();
  /// Over E, plane by plane.
  Table receiveTable(uint64_t size);
  /// Refuses bytes that are not whole, reduced words.
  void requireWords(ByteSpan words) const;
  /// Receives a nonce that shows 2^bits hashes of work.
  void receiveWork(unsigned bits);
  void finish() const;
  /// Every failed check comes here, but for those after which the proof cannot be read on.
  virtual void refuse(Check check, const std::string& reason) { throw Refusal(check, reason); }

  void bytes(std::span<uint8_t> out) override;
  void fill(const WritableTable& table) override;
  Element challenge() { return element(field_); }
  Table challenges(uint64_t count);
  /// Distinct, increasing and below 2^bits.
  std::vector<uint64_t> positions(uint64_t count, unsigned bits);

protected:
  /// Hashes all that was absorbed into the state, and returns that.
  const Digest& settle();
  static bool showsWork(const Digest& state, uint64_t nonce, unsigned bits);

  ByteSpan unread_;

private:
  void requireUnread(uint64_t size) const;

  const Field& field_;
  Random* coins_;
  Digest state_{};
  std::optional<Sha256> absorbing_;
  /// The stream of challenge bytes since the last message.
  Digest block_{};
  uint64_t blocks_ = 0;
  size_t blockLeft_ = 0;
};

} // namespace spc::argument
