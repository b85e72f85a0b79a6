#include "runtime/argument/prover/proving_channel.h"

#include "runtime/base/support/many_hashes.h"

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
  Bytes prefix = workPrefix();
  uint64_t nonce = conduct_.grinds() ? leastNonce(prefix, bits) : 0;
  while (!conduct_.grinds() && showsWork(prefix, nonce, bits))
    ++nonce;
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
