#include "runtime/argument/prover/proving_channel.h"

#include "runtime/base/support/parallel.h"

#include <atomic>

namespace spc::argument {

void ProvingTranscript::write(ByteSpan bytes) {
  size_t read = proof_.size() - unread_.size();
  if (size_t needed = proof_.size() + bytes.size(); needed > proof_.capacity())
    proof_.reserve(2 * needed);
  proof_.insert(proof_.end(), bytes.begin(), bytes.end());
  unread_ = ByteSpan(proof_).subspan(read);
}

void ProvingTranscript::send(ByteSpan bytes) {
  SPC_ASSERT(unread_.empty());
  write(bytes);
  receive(bytes.size());
}

void ProvingTranscript::send(const Table& table) {
  for (unsigned plane = 0; plane < table.planes(); ++plane)
    send(table.planeBytes(plane));
}

void ProvingTranscript::sendWork(unsigned bits) {
  if (bits == 0)
    return;
  Digest state = settle();
  // The least nonce, so that the proof does not depend on the threads.
  constexpr uint64_t none = ~uint64_t{0}, batch = 4096, grain = 512;
  std::atomic<uint64_t> least = none;
  for (uint64_t first = 0; least == none; first += batch) {
    parallelFor(batch, grain, [&](uint64_t begin, uint64_t end) {
      for (uint64_t tried = first + begin; tried < std::min(first + end, least.load()); ++tried)
        if (showsWork(state, tried, bits) == conduct_.grinds())
          for (uint64_t known = least; tried < known && !least.compare_exchange_weak(known, tried);) {
          }
    });
  }
  uint64_t nonce = least;
  send({reinterpret_cast<const uint8_t*>(&nonce), sizeof nonce});
}

void ProvingChannel::say(Conduct::Said kind, Element value) {
  conduct_.alter(kind, value);
  queued_.push_back(value);
}

Element ProvingChannel::truthOf(const Told& value) {
  if (!value.isHidden())
    return value.known;
  while (static_cast<int64_t>(formValues_.size()) <= value.form) {
    const Form& form = forms()[formValues_.size()];
    Element sum = form.entry != Told::noForm ? pad_[form.entry] : form.factor * formValues_[form.b];
    formValues_.push_back(form.a != Told::noForm ? sum + formValues_[form.a] : sum);
  }
  return value.known - formValues_[value.form];
}

Told ProvingChannel::receive(Secrecy secrecy) {
  SPC_ASSERT(!queued_.empty());
  Element message = secrecy == Secrecy::Hidden ? queued_.front() + pad_[nextPadEntry()] : queued_.front();
  queued_.pop_front();
  writer_.write(message.bytes());
  return Channel::receive(secrecy);
}

Told ProvingChannel::receiveProduct(const Told& a, const Told& b) {
  say(Conduct::Said::Product, truthOf(a) * truthOf(b));
  return Channel::receiveProduct(a, b);
}

Element ProvingChannel::receiveRevealed(const Told& value) {
  say(Conduct::Said::Revealed, truthOf(value));
  return Channel::receiveRevealed(value);
}

} // namespace spc::argument
