#pragma once

#include "runtime/argument/prover/conduct.h"
#include "runtime/argument/sumcheck/channel.h"

#include <deque>

namespace spc::argument {

/// A transcript whose proof grows as the prover writes it.
class ProvingTranscript : public Transcript {
public:
  ProvingTranscript(const Field& field, Conduct& conduct)
      : Transcript(field, {}, conduct.coins()), conduct_(conduct) {}

  /// Adds bytes for the verifier's code to receive next.
  void write(ByteSpan bytes);
  /// Writes and receives.
  void send(ByteSpan bytes);
  void send(const Table& table);
  void sendWork(unsigned bits);
  Bytes takeProof() { return std::move(proof_); }
  /// The verdict is the verifier's.
  void refuse(Check, const std::string&) override {}

private:
  Conduct& conduct_;
  Bytes proof_;
};

/// The verifier's channel, run by the prover on its own messages. It so arrives at the verifier's
/// challenges and constraints with no second copy of that code.
class ProvingChannel : public Channel {
public:
  ProvingChannel(ProvingTranscript& transcript, const Table& pad, Conduct& conduct)
      : Channel(transcript, pad.size()), writer_(transcript), pad_(pad), conduct_(conduct) {}

  ProvingTranscript& writer() const { return writer_; }
  Conduct& conduct() const { return conduct_; }

  /// Queues a value for `receive`, which pads it if it is to be hidden.
  void say(Conduct::Said kind, Element value);
  /// `known` - <form, pad>, which only the prover can compute.
  Element truthOf(const Told& value);
  Told receive(Secrecy secrecy) override;

protected:
  Told receiveProduct(const Told& a, const Told& b) override;
  Element receiveRevealed(const Told& value) override;

private:
  ProvingTranscript& writer_;
  Table pad_;
  Conduct& conduct_;
  std::deque<Element> queued_;
  Elements formValues_;
};

} // namespace spc::argument
