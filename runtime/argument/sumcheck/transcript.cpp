#include "runtime/argument/sumcheck/transcript.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/many_hashes.h"
#include "runtime/core/algebra/subfield.h"

#include <limits>
#include <set>

namespace spc::argument {
namespace {

constexpr const char* notAnElement = "the proof holds a number that is not an element of the field";

enum class HashUse : uint8_t { Absorb = 2, Squeeze, Work };

Sha256 hashFor(HashUse use, const Digest& state) {
  auto tag = static_cast<uint8_t>(use);
  Sha256 hash;
  hash.add({&tag, 1}).add(state);
  return hash;
}

} // namespace

Transcript::Transcript(const Field& field, ByteSpan proof, Random* coins)
    : unread_(proof), field_(field), coins_(coins) {}

// Each message's length follows from the program and from what came before, so messages need no framing. A
// long one is replaced by its tree hash, which threads can share.
void Transcript::bind(ByteSpan bytes) {
  constexpr size_t largestInline = size_t{1} << 16;
  if (!absorbing_)
    absorbing_ = hashFor(HashUse::Absorb, state_);
  if (bytes.size() > largestInline)
    absorbing_->add(treeHash(bytes));
  else
    absorbing_->add(bytes);
}

const Digest& Transcript::settle() {
  if (absorbing_) {
    state_ = absorbing_->finish();
    absorbing_.reset();
    blocks_ = blockLeft_ = 0;
  }
  return state_;
}

void Transcript::chain(uint64_t length) {
  for (uint64_t link = 0; link < length; ++link) {
    settle();
    bind({});
  }
}

void Transcript::requireUnread(uint64_t size) const {
  if (size > unread_.size())
    throw Refusal(Check::Truncated, "the proof ends too soon");
}

ByteSpan Transcript::receive(uint64_t size) {
  requireUnread(size);
  ByteSpan message = unread_.first(size);
  unread_ = unread_.subspan(size);
  bind(message);
  return message;
}

Digest Transcript::receiveDigest(unsigned size) {
  Digest digest{};
  SPC_ASSERT(size <= digest.size());
  std::ranges::copy(receive(size), digest.begin());
  return digest;
}

void Transcript::requireWords(ByteSpan words) const {
  if (!field_.areWords(words))
    throw Refusal(Check::Encoding, notAnElement);
}

void Transcript::requireSpellings(ByteSpan spellings) const {
  if (!(field_.spec().subfield ? areSubfieldSpellings(field_, spellings) : field_.areWords(spellings)))
    throw Refusal(Check::Encoding, notAnElement);
}

Element Transcript::receiveElement() {
  ByteSpan words = receive(field_.elementBytes());
  requireWords(words);
  Element element(field_);
  std::ranges::copy(words, element.data());
  return element;
}

// A commitment file can set the size, so the bytes must be there before the memory is taken.
Table Transcript::receiveTable(uint64_t size) {
  requireUnread(size * field_.elementBytes());
  WritableTable table(field_, Over::Extension, size);
  for (unsigned plane = 0; plane < table.planes(); ++plane) {
    ByteSpan words = receive(size * field_.wordBytes());
    requireWords(words);
    std::ranges::copy(words, table.word(0, plane));
  }
  return table;
}

Bytes Transcript::workPrefix() {
  Bytes prefix(1 + sizeof(Digest), static_cast<uint8_t>(HashUse::Work));
  std::ranges::copy(settle(), prefix.begin() + 1);
  return prefix;
}

void Transcript::receiveWork(unsigned bits) {
  if (bits == 0)
    return;
  Bytes prefix = workPrefix();
  uint64_t nonce = 0;
  std::memcpy(&nonce, receive(sizeof nonce).data(), sizeof nonce);
  if (!showsWork(prefix, nonce, bits))
    refuse(Check::Work, "a proof of work is wrong, so the proof is damaged or is for other inputs");
}

void Transcript::finish() const {
  if (!unread_.empty())
    throw Refusal(Check::Trailing,
                  "the proof has " + std::to_string(unread_.size()) + " bytes after its end");
}

void Transcript::bytes(std::span<uint8_t> out) {
  if (coins_ != nullptr)
    return coins_->bytes(out);
  settle();
  for (uint8_t& byte : out) {
    if (blockLeft_ == 0) {
      block_ = hashFor(HashUse::Squeeze, state_).addNumber(blocks_++).finish();
      blockLeft_ = block_.size();
    }
    byte = block_[block_.size() - blockLeft_--];
  }
}

void Transcript::fill(const WritableTable& table) {
  coins_ != nullptr ? coins_->fill(table) : Random::fill(table);
}

Table Transcript::challenges(uint64_t count) {
  WritableTable drawn(field_, Over::Extension, count);
  fill(drawn);
  return drawn;
}

std::vector<uint64_t> Transcript::positions(uint64_t count, unsigned bits) {
  // The range is a power of two, so masking a uniform number leaves it uniform.
  SPC_ASSERT(bits <= std::numeric_limits<uint32_t>::digits && count <= powerOfTwo(bits));
  std::set<uint64_t> drawn;
  while (drawn.size() < count) {
    uint32_t number = 0;
    bytes({reinterpret_cast<uint8_t*>(&number), sizeof number});
    drawn.insert(number & lowMask(bits));
  }
  return {drawn.begin(), drawn.end()};
}

} // namespace spc::argument
