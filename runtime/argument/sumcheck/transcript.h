#pragma once

#include "runtime/argument/sumcheck/rejection.h"
#include "runtime/core/algebra/random.h"

// The Fiat-Shamir transform: each of the verifier's challenges is a hash of the statement and of all that the
// prover has sent so far, so a prover must fix a message before it can learn the challenge that follows. With
// H for SHA-256, and a state that starts as zeros:
//
//     absorb    state = H(2, state, all the bytes since the last challenge)
//     squeeze   the challenge bytes are H(3, state, 0), H(3, state, 1), ...
//     work      a nonce shows g bits of work if H(4, state, nonce) starts with g zero bits
//
// The first byte keeps these uses apart from each other, and from a Merkle tree's 0 and 1.
namespace spc::argument {

/// The only way to read from the proof is to absorb what is read, so no message can be left out of the hash.
/// As a Random, the transcript gives the verifier's challenges.
class Transcript : public Random {
public:
  /// With `coins`, challenges come from there and not from the hash, as an interactive verifier's do.
  Transcript(const Field& field, ByteSpan proof, Random* coins = nullptr);

  const Field& field() const { return field_; }

  /// Absorbs a part of the statement that is not in the proof.
  void bind(ByteSpan bytes);
  /// Hashes the state `length` times over. A circuit that can compute its own challenges can be made to
  /// prove false statements (Khovratovich, Rothblum and Soukhanov, "How to Prove False Statements"), so the
  /// first challenge comes after a chain that is longer than the circuit is deep.
  void chain(uint64_t length);

  ByteSpan receive(uint64_t size);
  /// One that is cut short ends in zeros.
  Digest receiveDigest(unsigned size = sizeof(Digest));
  Element receiveElement();
  /// Over E, plane by plane.
  Table receiveTable(uint64_t size);
  /// Refuses bytes that are not whole, reduced words. The arithmetic is right only on those, and a second
  /// encoding of an element would let anyone alter a proof.
  void requireWords(ByteSpan words) const;
  /// The same for elements of the program's field, as users see them.
  void requireSpellings(ByteSpan spellings) const;
  /// Receives a nonce that shows 2^bits hashes of work. Each try at the next challenge then costs a forger
  /// that many hashes, which is worth `bits` of security.
  void receiveWork(unsigned bits);
  /// Refuses a proof with bytes left over.
  void finish() const;
  /// Every failed check comes here, except those after which the rest of the proof cannot be read.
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
  /// What a proof of work hashes before its nonce.
  Bytes workPrefix();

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
