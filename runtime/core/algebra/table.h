#pragma once

#include "runtime/abi/storage.h"
#include "runtime/core/algebra/element.h"

#include <map>

namespace spc {

/// Where a table's entries lie.
enum class Over : uint8_t { Base, Extension };

class WritableTable;

/// Read access to an array over F or E, with a plane for each coordinate. Copies and slices share their
/// entries, and cannot write them either.
///
/// Kernels read stored words, and three kinds of table over F have none: a *narrow* one keeps small integers,
/// one of *bits* packs them, and a *stacked* one is other tables side by side. Read those through `wordsAt`,
/// a block at a time, so that their words exist only in the cache, or with a narrow table's own kernels.
/// `word`, `stream` and arithmetic need `holdsWords()`.
class Table {
public:
  Table() = default;
  /// Shares stored words of F.
  Table(const Field& field, Buffer words);
  static Table of(const Field& field, const Elements& elements);
  /// Shares tables over F, each from the position that it is listed at. Between them lie zeros.
  static Table stacked(const Field& field, uint64_t size, std::map<uint64_t, Table> members);

  const Field& field() const { return *field_; }
  uint64_t size() const { return size_; }
  Over over() const { return over_; }
  bool isExtension() const { return over_ == Over::Extension; }
  unsigned planes() const { return isExtension() ? field_->degree() : 1; }

  abi::Storage storage() const { return storage_; }
  bool isStacked() const { return members_ != nullptr; }
  /// The parts of its members that lie in it, each with its position. If it is not stacked, just itself.
  std::vector<std::pair<uint64_t, Table>> members() const;
  bool holdsWords() const { return storage_.holdsWords() && !isStacked(); }
  bool holdsBits() const { return storage_.isBits; }
  /// Of a table of bits: entry i is bit `firstBit() + i` from `bits()` on. Only a slice starts inside a byte.
  /// A load may stray `bitMargin` bytes to either side.
  const uint8_t* bits() const { return data_; }
  uint64_t firstBit() const { return first_; }
  static constexpr size_t bitMargin = 128;
  /// The same memory as words, each of which packs as many entries as it has bits. The last is filled up with
  /// what follows, which is zeros unless this is a slice.
  Table bitsAsWords() const;
  unsigned entryBytes() const { return storage_.isNarrow() ? storage_.bytes : field_->wordBytes(); }
  /// A word, or an integer of a narrow table. A stacked table has no such memory.
  const uint8_t* entry(uint64_t index) const { return data_ + index * entryBytes(); }

  /// Of any table: writes one plane of `count` entries as words.
  void copyWords(uint64_t begin, uint64_t count, uint8_t* words, unsigned plane = 0) const;
  /// Of any table: a stream of `count` entries. If it holds no words they are written to `room`.
  abi::Stream wordsAt(uint64_t begin, uint64_t count, uint8_t* room) const;
  /// This table if it holds words, and otherwise a copy that does.
  Table asWords() const;

  const uint8_t* word(uint64_t index, unsigned plane = 0) const {
    SPC_ASSERT(holdsWords());
    return data_ + plane * planeStride_ + index * field_->wordBytes();
  }
  ByteSpan planeBytes(unsigned plane) const { return {word(0, plane), size_ * field_->wordBytes()}; }
  /// For a kernel that starts at `index` and moves `step` entries with each step.
  abi::Stream stream(uint64_t index = 0, int64_t step = 0) const {
    return {word(index), planeStride_, step * field_->wordBytes()};
  }
  /// The same for a kernel of a narrow table.
  abi::Stream integers(uint64_t index, uint64_t step = 0) const {
    SPC_ASSERT(storage_.isNarrow());
    return {entry(index), 0, static_cast<int64_t>(step * storage_.bytes)};
  }

  Element operator[](uint64_t index) const;
  Elements elements() const;
  bool isZeroAt(uint64_t index) const;

  Table slice(uint64_t begin, uint64_t count) const;
  /// One coordinate, as a table over F.
  Table plane(unsigned index) const;
  bool shares(const Table& other) const { return buffer_.data() == other.buffer_.data(); }
  /// The same entries in new memory, as words.
  WritableTable clone() const;

private:
  friend class WritableTable;

  const Field* field_ = nullptr;
  Buffer buffer_;
  const uint8_t* data_ = nullptr;
  uint64_t size_ = 0;
  int64_t planeStride_ = 0;
  Over over_ = Over::Base;
  abi::Storage storage_;
  /// Of a stacked table, whose entry 0 is at the position `first_` among them. See also `firstBit`.
  std::shared_ptr<const std::map<uint64_t, Table>> members_;
  uint64_t first_ = 0;
};

/// Write access as well, which whoever allocates a table has. It is to Table as std::span<T> is to
/// std::span<const T>: a function that writes a table says so by taking a `const WritableTable&`.
class WritableTable : public Table {
public:
  WritableTable() = default;
  WritableTable(const Field& field, Over over, uint64_t size, Contents contents = Contents::Zero);
  /// Over F.
  WritableTable(const Field& field, abi::Storage storage, uint64_t size, Contents contents = Contents::Zero);
  WritableTable(const Field& field, WritableBuffer words) : Table(field, std::move(words)) {}
  /// The one way back from read access. The caller must know that nothing else needs the old entries.
  static WritableTable reclaim(Table table) { return WritableTable(std::move(table)); }

  uint8_t* entry(uint64_t index) const { return const_cast<uint8_t*>(Table::entry(index)); }
  uint8_t* bits() const { return const_cast<uint8_t*>(Table::bits()); }
  uint8_t* word(uint64_t index, unsigned plane = 0) const {
    return const_cast<uint8_t*>(Table::word(index, plane));
  }
  abi::OutStream stream(uint64_t index = 0, int64_t step = 0) const {
    return {word(index), planeStride_, step * field_->wordBytes()};
  }

  WritableTable slice(uint64_t begin, uint64_t count) const { return reclaim(Table::slice(begin, count)); }
  WritableTable plane(unsigned index) const { return reclaim(Table::plane(index)); }
  /// The same memory as a table over E, whose planes are this one's first stretches of `count` entries.
  WritableTable asPlanes(uint64_t count) const;

  /// A table over F keeps the first coordinate.
  void set(uint64_t index, const Element& value) const;
  /// Overwrites this table with one of the same size, which may be over F when this is over E.
  void assign(const Table& source) const;
  void clear() const;

private:
  explicit WritableTable(Table&& table) : Table(std::move(table)) {}
};

} // namespace spc
