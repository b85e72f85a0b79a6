#pragma once

#include "runtime/core/algebra/element.h"

namespace spc {

/// Where a table's entries lie.
enum class Over : uint8_t { Base, Extension };

class WritableTable;

/// Read access to an array over F or E, with a plane for each coordinate. Copies and slices share their
/// entries, and cannot write them either.
class Table {
public:
  Table() = default;
  /// Shares stored words of F.
  Table(const Field& field, Buffer words);
  static Table of(const Field& field, const Elements& elements);

  const Field& field() const { return *field_; }
  uint64_t size() const { return size_; }
  Over over() const { return over_; }
  bool isExtension() const { return over_ == Over::Extension; }
  unsigned planes() const { return isExtension() ? field_->degree() : 1; }

  const uint8_t* word(uint64_t index, unsigned plane = 0) const {
    return data_ + plane * planeStride_ + index * field_->wordBytes();
  }
  ByteSpan planeBytes(unsigned plane) const { return {word(0, plane), size_ * field_->wordBytes()}; }
  /// For a kernel that starts at `index` and moves `step` entries with each step.
  abi::Stream stream(uint64_t index = 0, int64_t step = 0) const {
    return {word(index), planeStride_, step * field_->wordBytes()};
  }

  Element operator[](uint64_t index) const;
  Elements elements() const;
  bool isZeroAt(uint64_t index) const;

  Table slice(uint64_t begin, uint64_t count) const;
  /// One coordinate, as a table over F.
  Table plane(unsigned index) const;
  bool shares(const Table& other) const { return buffer_.data() == other.buffer_.data(); }
  /// The same entries in new memory.
  WritableTable clone() const;

private:
  friend class WritableTable;

  const Field* field_ = nullptr;
  Buffer buffer_;
  const uint8_t* data_ = nullptr;
  uint64_t size_ = 0;
  int64_t planeStride_ = 0;
  Over over_ = Over::Base;
};

/// Write access as well, which whoever allocates a table has. It is to Table as std::span<T> is to
/// std::span<const T>: a function that writes a table says so by taking a `const WritableTable&`.
class WritableTable : public Table {
public:
  WritableTable() = default;
  WritableTable(const Field& field, Over over, uint64_t size, Contents contents = Contents::Zero);
  WritableTable(const Field& field, WritableBuffer words) : Table(field, std::move(words)) {}
  /// The one way back from read access. The caller must know that nothing else needs the old entries.
  static WritableTable reclaim(Table table) { return WritableTable(std::move(table)); }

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
