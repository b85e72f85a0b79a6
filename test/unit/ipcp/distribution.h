#pragma once

#include "test/unit/ipcp/support.h"

// Exact distributions of what a verifier sees.
namespace spc::ipcp::testing {

/// What a verifier sees, as a function of the other side's randomness.
using Experiment = std::function<Elements(Random&)>;

/// Runs an experiment on every sequence of draws, and gives each view's probability.
std::map<std::string, mpq_class> enumerate(const Field& field, const Experiment& experiment);

/// The distribution of an experiment that is affine in its draws: uniform on a coset of a subspace
/// over F. It checks that the experiment is affine, at a random point.
class Coset {
public:
  Coset(const Field& field, const Experiment& experiment);

  size_t dimension() const { return basis_.size(); }
  bool operator==(const Coset& other) const;

private:
  WritableTable reduce(const Table& whole) const;

  Table offset_;
  /// By pivot.
  std::vector<std::pair<uint64_t, Table>> basis_;
};

/// The choices of a dishonest verifier. On its first run each is a hash of all that it has seen.
/// After `rewind` it makes the same choices whatever it sees. A view has the same probability under
/// both, so cosets compare the probabilities with which an adaptive verifier sees it.
class Choices {
public:
  Choices(const Field& field, uint64_t seed) : field_(field), seed_(seed) {}

  Element element(const Elements& view, Excluded excluded = {});
  bool coin(const Elements& view);
  void rewind() { next_ = 0; }
  /// Makes the next run adaptive again.
  void forget() {
    made_.clear();
    rewind();
  }

private:
  Digest next(const Elements& view);

  const Field& field_;
  uint64_t seed_;
  std::vector<Digest> made_;
  size_t next_ = 0;
};

/// Sends challenges of its choice, and calls `probe` at every turn to query the oracles.
class CuriousVerifier final : public ProverChannel {
public:
  CuriousVerifier(const Field& field, Choices& choices) : ProverChannel(field), choices(choices) {}

  void send(const Table& message) override;
  /// Each coordinate is a fresh choice, or, where there is one, the challenge `first + i`.
  Point choosePoint(size_t size, size_t first);

  Choices& choices;
  Elements view, sent;
  std::function<void()> probe = [] {};

private:
  Element awaitChallenge(Excluded excluded) override;
};

} // namespace spc::ipcp::testing
