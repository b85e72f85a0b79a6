#pragma once

#include "runtime/ipcp/verifier/channel.h"
#include "runtime/ipcp/verifier/polynomial.h"

#include <gtest/gtest.h>

#include <map>

namespace spc::ipcp::testing {

const Field& primeField(const mpz_class& prime, unsigned degree = 1);
const Field& binaryField(unsigned bits, unsigned degree = 1);
/// Too large for a lucky accident.
const Field& largeField();

/// The same bytes on every run.
class SeededRandom final : public Random {
public:
  explicit SeededRandom(uint64_t seed) : cipher_(Digest{}, seed) {}
  void bytes(std::span<uint8_t> out) override { cipher_.bytes(out); }
  uint64_t below(uint64_t bound);

private:
  CipherRandom cipher_;
};

PointSet setOf(const Field& field, const std::vector<uint64_t>& positions);
Point randomPoint(const Field& field, size_t size, Random& random);

/// With all its coefficients drawn in advance.
Polynomial explicitPolynomial(const Field& field, const Variables& variables, Random& random);

/// The check that rejects, if any.
std::optional<Check> failedCheck(const std::function<void()>& verify);

/// Turns an honest prover into the best dishonest one for a false total. Each round's message is
/// changed by the polynomial with the most roots, and the lie ends if a challenge hits one.
class Liar final : public ProverChannel {
public:
  /// Rounds run over {0, 1}.
  explicit Liar(ProverChannel& verifier) : ProverChannel(verifier.field), verifier_(verifier) {}
  void send(const Table& message) override;

  /// By how much the verifier's running claim exceeds the truth. A challenge that is not a round's,
  /// which is an alpha or a rho, multiplies it.
  Element excess = field.zero();
  /// Whether to add the excess to the strong sumcheck's w, which moves the lie into the opening.
  bool liesAboutMask = false;

private:
  Element awaitChallenge(Excluded excluded) override;

  ProverChannel& verifier_;
  std::optional<Table> change_;
  bool afterRound_ = false;
};

} // namespace spc::ipcp::testing
