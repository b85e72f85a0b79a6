#pragma once

#include "test/unit/argument/subject.h"

// Ranks over GF(2), for views that are affine in the bits of the prover's randomness.
namespace spc::test {

/// A linear space of strings of bits, all of one length.
class BitSpace {
public:
  /// Returns whether the space grew.
  bool addDirection(ByteSpan bits);
  bool contains(ByteSpan bits) const;
  size_t rank() const { return basis_.size(); }

private:
  /// As a number, since tests are not optimised and GMP is.
  using Row = mpz_class;
  Row reduce(ByteSpan bits) const;

  /// Each row with the place of its first set bit.
  std::vector<std::pair<size_t, Row>> basis_;
};

/// Whether two sources of views, each uniform on an affine space, have the same space. Either answer is wrong
/// with a chance of about 2^-40.
bool haveSameSpan(const std::function<Bytes()>& first, const std::function<Bytes()>& second);

/// For each byte of a proof under these coins, whether it is of a salt or of a digest above one.
std::vector<bool> saltedBytes(const Subject& subject, const Coins& coins);
/// Adds the rest of a proof to the view, and all of u, which the recursion hashes with no salt.
void watchBytes(const Subject& subject, Play play, const std::vector<bool>& isSalted, Bytes& view);

struct BitExperiment {
  /// How many proofs the verifier sees. If `openings` is not zero, `t` is published for that many.
  unsigned proofs = 1, openings = 0;
  uint64_t firstCoins = 1;
  std::function<void(Draw, const WritableTable&)> leak;
};

/// Whether the subject's secret looks like the one with each table reversed. As in secrecy_test.cpp, but
/// every bit of the view is a coordinate of its own.
bool bitsLookAlike(Subject subject, const BitExperiment& experiment = {});

} // namespace spc::test
