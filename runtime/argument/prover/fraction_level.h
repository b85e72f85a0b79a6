#pragma once

#include "runtime/core/algebra/table.h"

#include <functional>

// How the prover keeps a level of the tree of fractions, which verifier/fractions.cpp defines.
namespace spc::argument {

/// The two children of a block of nodes: p0, q0, p1 and q1, each with an element of E for every lane. Their
/// planes lie one after another. Copies share the memory.
class Pair {
public:
  static constexpr unsigned tables = 4;

  Pair() = default;
  Pair(const Field& field, uint8_t* data, int64_t planeStride)
      : field_(&field), data_(data), planeStride_(planeStride) {}

  explicit operator bool() const { return data_ != nullptr; }
  abi::OutStream table(unsigned index, uint64_t lane = 0) const {
    return {data_ + index * field_->degree() * planeStride_ + lane * field_->wordBytes(), planeStride_, 0};
  }
  abi::OutStream numerators(unsigned child, uint64_t lane = 0) const { return table(2 * child, lane); }
  abi::OutStream denominators(unsigned child, uint64_t lane = 0) const { return table(2 * child + 1, lane); }
  Element entry(unsigned index) const;
  /// Adds lambda q1 to p1.
  void shift(const Element& lambda, uint64_t lanes) const;

  Pair fromLane(uint64_t lane) const { return {*field_, table(0, lane).data, planeStride_}; }
  /// The pair that lies `count` places further on in the same PairMemory.
  Pair after(uint64_t count) const {
    return {*field_, data_ + count * tables * field_->degree() * planeStride_, planeStride_};
  }

private:
  const Field* field_ = nullptr;
  uint8_t* data_ = nullptr;
  int64_t planeStride_ = 0;
};

/// Room for pairs, side by side.
class PairMemory {
public:
  PairMemory() = default;
  PairMemory(const Field& field, uint64_t lanes, uint64_t count);
  const Pair& first() const { return first_; }

private:
  WritableBuffer buffer_;
  Pair first_;
};

/// Sets `count` lanes to a value, or to a table's entries.
void fillLanes(const abi::OutStream& out, const Element& value, uint64_t count);
void copyLanes(const abi::OutStream& out, const Table& source, uint64_t begin, uint64_t count);
/// Sets `count` of a child's lanes to 0 / 1.
void clearFractions(const Field& field, const Pair& pair, unsigned child, uint64_t lane, uint64_t count);

/// A list of pairs, whose length is a power of two. One that has only padding below it is *absent*: all of
/// its fractions are 0 / 1, and it takes no memory and no work. The others are stored, or made whenever they
/// are read.
struct FractionLevel {
  /// Fills `out`, and may use `scratch` and the pairs after it.
  using Maker = std::function<void(uint64_t index, const Pair& out, const Pair& scratch)>;
  /// So many pairs of scratch serve any Maker: at most this many levels are unstored above one another.
  static constexpr uint64_t scratchPairs = 3;
  /// A thread's task should cover this many pairs, or starting it costs more than it saves.
  static constexpr uint64_t grain = 8;

  uint64_t lanes = 1;
  std::vector<bool> isPresent;
  /// Empty unless the level is stored.
  std::vector<Pair> stored;
  Maker make;

  uint64_t size() const { return isPresent.size(); }
  /// Which pairs a level has that combines each two neighbours of this one.
  std::vector<bool> presentWhenHalved() const;
  /// Null if it is absent. Unless it is stored, it is made in `scratch`, with the help of the pairs after
  /// that.
  Pair read(uint64_t index, const Pair& scratch) const;
  /// Makes every pair, from `room` on. Returns the room that is left.
  Pair store(const Field& field, Pair room);
  /// Turns one stored pair into two of half the lanes, so that its highest lane bit can be treated as the
  /// others were.
  void splitIfSingle();
};

} // namespace spc::argument
