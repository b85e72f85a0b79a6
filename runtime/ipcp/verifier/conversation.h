#pragma once

#include "runtime/ipcp/verifier/channel.h"

#include <deque>

namespace spc::ipcp {

/// Both ends of a conversation in one thread. The honest verifier only tosses coins until it
/// decides, so the prover speaks first, getting a fresh coin each time that it waits for one. The
/// verifier then goes through the same exchange.
class Conversation {
public:
  Conversation(const Field& field, Random& coins) : prover_(*this, field, coins), verifier_(*this, field) {}
  Conversation(const Conversation&) = delete;
  Conversation& operator=(const Conversation&) = delete;

  ProverChannel& prover() { return prover_; }
  VerifierChannel& verifier() { return verifier_; }

  struct Turn {
    Table values;
    /// For a challenge, the elements that it was drawn to avoid.
    std::optional<Elements> excluded;
  };
  /// What the verifier has yet to go through.
  std::deque<Turn> turns;

private:
  struct ProverEnd final : ProverChannel {
    ProverEnd(Conversation& owner, const Field& field, Random& coins)
        : ProverChannel(field), owner(owner), coins(coins) {}
    void send(const Table& message) override;
    Element awaitChallenge(Excluded excluded) override;
    Conversation& owner;
    Random& coins;
  };

  struct VerifierEnd final : VerifierChannel {
    VerifierEnd(Conversation& owner, const Field& field) : VerifierChannel(field), owner(owner) {}
    Table receive(std::string_view label, uint64_t count) override;
    Element challenge(std::string_view label, Excluded excluded) override;
    Conversation& owner;
  };

  Turn next();

  ProverEnd prover_;
  VerifierEnd verifier_;
};

} // namespace spc::ipcp
