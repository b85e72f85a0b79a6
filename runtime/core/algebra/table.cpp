#include "runtime/core/algebra/table.h"

#include "runtime/core/algebra/narrow.h"
#include "runtime/core/algebra/packed_bits.h"

#include <algorithm>

namespace spc {
namespace {

// Planes a power of two apart would compete for the same cache sets.
int64_t planeStrideFor(uint64_t bytes) {
  constexpr uint64_t line = 64, page = 4096, skew = 5 * line;
  uint64_t rounded = (bytes + line - 1) / line * line;
  return static_cast<int64_t>(rounded % page == 0 ? rounded + skew : rounded);
}

void copyWord(uint8_t* to, const uint8_t* from, unsigned bytes) {
  // Copies of a known size are inlined.
  if (bytes == 8)
    std::memcpy(to, from, 8);
  else if (bytes == 4)
    std::memcpy(to, from, 4);
  else
    std::memcpy(to, from, bytes);
}

} // namespace

WritableTable::WritableTable(const Field& field, Over over, uint64_t size, Contents contents) {
  // No machine has this much memory, and the size in bytes of anything less cannot overflow.
  constexpr uint64_t mostEntries = uint64_t{1} << 48;
  if (size > mostEntries)
    throw std::bad_alloc();
  field_ = &field;
  size_ = size;
  over_ = over;
  planeStride_ = planeStrideFor(size * field.wordBytes());
  buffer_ = WritableBuffer(planeStride_ * planes(), contents);
  data_ = buffer_.data();
}

WritableTable::WritableTable(const Field& field, abi::Storage storage, uint64_t size, Contents contents)
    : WritableTable(field, Over::Base, storage.holdsWords() ? size : 0, contents) {
  if (storage.holdsWords())
    return;
  size_ = size;
  storage_ = storage;
  buffer_ = storage.isBits ? WritableBuffer(size / 8 + 2 * bitMargin, contents)
                           : WritableBuffer(size * storage.bytes, contents);
  data_ = buffer_.data() + (storage.isBits ? bitMargin : 0);
}

Table::Table(const Field& field, Buffer words)
    : field_(&field), buffer_(std::move(words)), data_(buffer_.data()),
      size_(buffer_.size() / field.wordBytes()) {}

Table Table::of(const Field& field, const Elements& elements) {
  WritableTable table(field, Over::Extension, elements.size());
  for (size_t i = 0; i < elements.size(); ++i)
    table.set(i, elements[i]);
  return table;
}

Table Table::stacked(const Field& field, uint64_t size, std::map<uint64_t, Table> members) {
  Table table(field, {});
  table.size_ = size;
  table.members_ = std::make_shared<const std::map<uint64_t, Table>>(std::move(members));
  return table;
}

std::vector<std::pair<uint64_t, Table>> Table::members() const {
  if (!isStacked())
    return {{0, *this}};
  std::vector<std::pair<uint64_t, Table>> parts;
  auto next = members_->upper_bound(first_);
  for (std::advance(next, next == members_->begin() ? 0 : -1);
       next != members_->end() && next->first < first_ + size_; ++next) {
    const auto& [start, member] = *next;
    uint64_t begin = std::max(start, first_), end = std::min(start + member.size(), first_ + size_);
    if (begin < end)
      parts.emplace_back(begin - first_, member.slice(begin - start, end - begin));
  }
  return parts;
}

void Table::copyWords(uint64_t begin, uint64_t count, uint8_t* words, unsigned plane) const {
  SPC_ASSERT(begin + count <= size_);
  uint64_t wordBytes = field_->wordBytes();
  if (holdsWords())
    return static_cast<void>(std::memmove(words, word(begin, plane), count * wordBytes));
  if (storage_.isNarrow())
    return widen(*field_, storage_, entry(begin), count, words);
  if (holdsBits())
    return unpackBits(data_, first_ + begin, count, words, wordBytes);
  Table part = slice(begin, count);
  if (!part.isStacked())
    return part.copyWords(0, count, words);
  uint64_t done = 0;
  for (const auto& [start, member] : part.members()) {
    std::memset(words + done * wordBytes, 0, (start - done) * wordBytes);
    member.copyWords(0, member.size(), words + start * wordBytes);
    done = start + member.size();
  }
  std::memset(words + done * wordBytes, 0, (count - done) * wordBytes);
}

abi::Stream Table::wordsAt(uint64_t begin, uint64_t count, uint8_t* room) const {
  if (holdsWords())
    return stream(begin);
  copyWords(begin, count, room);
  return {room};
}

Table Table::bitsAsWords() const {
  SPC_ASSERT(holdsBits() && first_ == 0);
  uint64_t wordBits = 8 * field_->wordBytes();
  Table words = *this;
  words.storage_ = {};
  words.size_ = (size_ + wordBits - 1) / wordBits;
  return words;
}

Table Table::asWords() const { return holdsWords() ? *this : clone(); }

Element Table::operator[](uint64_t index) const {
  SPC_ASSERT(index < size_);
  if (!holdsWords())
    return slice(index, 1).clone()[0];
  Element value(*field_);
  unsigned bytes = field_->wordBytes();
  for (unsigned plane = 0; plane < planes(); ++plane)
    copyWord(value.data() + plane * bytes, word(index, plane), bytes);
  return value;
}

void WritableTable::set(uint64_t index, const Element& value) const {
  SPC_ASSERT(index < size_);
  unsigned bytes = field_->wordBytes();
  for (unsigned plane = 0; plane < planes(); ++plane)
    copyWord(word(index, plane), value.data() + plane * bytes, bytes);
}

Elements Table::elements() const {
  Elements all;
  all.reserve(size_);
  for (uint64_t i = 0; i < size_; ++i)
    all.push_back((*this)[i]);
  return all;
}

bool Table::isZeroAt(uint64_t index) const {
  if (!holdsWords())
    return (*this)[index].isZero();
  for (unsigned plane = 0; plane < planes(); ++plane)
    if (std::any_of(word(index, plane), word(index + 1, plane), [](uint8_t byte) { return byte != 0; }))
      return false;
  return true;
}

Table Table::slice(uint64_t begin, uint64_t count) const {
  SPC_ASSERT(begin + count <= size_);
  // A slice within one member need not be stacked.
  if (members_ != nullptr) {
    if (auto next = members_->upper_bound(first_ + begin); next != members_->begin())
      if (const auto& [start, member] = *std::prev(next); first_ + begin + count <= start + member.size())
        return member.slice(first_ + begin - start, count);
  }
  Table part = *this;
  if (members_ != nullptr) {
    part.first_ += begin;
  } else if (holdsBits()) {
    part.data_ += (first_ + begin) / 8;
    part.first_ = (first_ + begin) % 8;
  } else {
    part.data_ = entry(begin);
  }
  part.size_ = count;
  return part;
}

Table Table::plane(unsigned index) const {
  SPC_ASSERT(index < planes());
  Table coordinate = *this;
  coordinate.data_ += index * planeStride_;
  coordinate.over_ = Over::Base;
  return coordinate;
}

WritableTable WritableTable::asPlanes(uint64_t count) const {
  SPC_ASSERT(planes() == 1 && count * field_->degree() <= size_);
  WritableTable planar = slice(0, count);
  planar.planeStride_ = static_cast<int64_t>(count * field_->wordBytes());
  planar.over_ = Over::Extension;
  return planar;
}

WritableTable Table::clone() const {
  WritableTable copy(*field_, over_, size_, Contents::Any);
  copy.assign(*this);
  return copy;
}

void WritableTable::assign(const Table& source) const {
  SPC_ASSERT(source.size() == size_ && source.planes() <= planes());
  for (unsigned plane = 0; plane < planes() && size_ != 0; ++plane) {
    if (plane < source.planes())
      source.copyWords(0, size_, word(0, plane), plane);
    else
      std::memset(word(0, plane), 0, size_ * field_->wordBytes());
  }
}

void WritableTable::clear() const {
  for (unsigned plane = 0; plane < planes() && size_ != 0; ++plane)
    std::memset(word(0, plane), 0, size_ * field_->wordBytes());
}

} // namespace spc
