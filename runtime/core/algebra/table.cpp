#include "runtime/core/algebra/table.h"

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

Table::Table(const Field& field, Buffer words)
    : field_(&field), buffer_(std::move(words)), data_(buffer_.data()),
      size_(buffer_.size() / field.wordBytes()) {}

Table Table::of(const Field& field, const Elements& elements) {
  WritableTable table(field, Over::Extension, elements.size());
  for (size_t i = 0; i < elements.size(); ++i)
    table.set(i, elements[i]);
  return table;
}

Element Table::operator[](uint64_t index) const {
  SPC_ASSERT(index < size_);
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
  for (unsigned plane = 0; plane < planes(); ++plane)
    if (std::any_of(word(index, plane), word(index + 1, plane), [](uint8_t byte) { return byte != 0; }))
      return false;
  return true;
}

Table Table::slice(uint64_t begin, uint64_t count) const {
  SPC_ASSERT(begin + count <= size_);
  Table part = *this;
  part.data_ = word(begin);
  part.size_ = count;
  return part;
}

Table Table::plane(unsigned index) const {
  SPC_ASSERT(index < planes());
  Table coordinate = *this;
  coordinate.data_ = word(0, index);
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
      std::memmove(word(0, plane), source.word(0, plane), size_ * field_->wordBytes());
    else
      std::memset(word(0, plane), 0, size_ * field_->wordBytes());
  }
}

void WritableTable::clear() const {
  for (unsigned plane = 0; plane < planes() && size_ != 0; ++plane)
    std::memset(word(0, plane), 0, size_ * field_->wordBytes());
}

} // namespace spc
