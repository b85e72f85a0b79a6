#include "runtime/core/algebra/factor.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc {
namespace {

constexpr uint64_t entriesAtOnce = 4096;

/// The first key that is not below `key`. Successive points lie close, so it looks near `from` first.
size_t seek(const std::vector<uint64_t>& keys, uint64_t key, size_t from) {
  if (from > 0 && keys[from - 1] >= key)
    return std::lower_bound(keys.begin(), keys.begin() + from, key) - keys.begin();
  size_t stride = 1;
  while (from + stride <= keys.size() && keys[from + stride - 1] < key) {
    from += stride;
    stride *= 2;
  }
  return std::lower_bound(keys.begin() + from, keys.begin() + std::min(from + stride - 1, keys.size()), key) -
         keys.begin();
}

Table scatterDense(uint64_t mask, const std::vector<uint64_t>& keys, const Table& values) {
  WritableTable all(values.field(), values.over(), powerOfTwo(std::popcount(mask)));
  std::vector<int64_t> positions;
  positions.reserve(keys.size());
  BitPacker packer(mask);
  for (uint64_t key : keys)
    positions.push_back(static_cast<int64_t>(packer.extract(key)));
  scatterAdd(all, positions, values);
  return all;
}

} // namespace

Factor Factor::sparse(uint64_t mask, std::vector<uint64_t> keys, const Table& values) {
  if (std::ranges::adjacent_find(keys, std::greater_equal()) == keys.end())
    return {mask, values, std::move(keys)};
  std::vector<std::pair<uint64_t, uint64_t>> order;
  order.reserve(keys.size());
  for (uint64_t key : keys)
    order.emplace_back(key, order.size());
  std::ranges::sort(order, {}, &std::pair<uint64_t, uint64_t>::first);
  std::vector<int64_t> positions(keys.size());
  keys.clear();
  for (auto [key, entry] : order) {
    if (keys.empty() || keys.back() != key)
      keys.push_back(key);
    positions[entry] = static_cast<int64_t>(keys.size()) - 1;
  }
  WritableTable sums(values.field(), values.over(), keys.size());
  scatterAdd(sums, positions, values);
  return {mask, sums, std::move(keys)};
}

Factor Factor::onDemand(const Field& field, Over over, uint64_t mask, Unwritten unwritten) {
  unwritten.read = unwritten.readerAt(unwritten.set);
  bool isSmall = std::cmp_less_equal(std::popcount(mask), unwritten.mostWrittenBits);
  Factor factor{.mask = mask, .values = WritableTable(field, over, 0), .unwritten = std::move(unwritten)};
  return isSmall ? Factor{mask, factor.dense()} : factor;
}

void Factor::gather(std::span<const uint64_t> points, uint64_t raised, const WritableTable& out) const {
  if (unwritten) {
    std::vector<uint64_t> own(points.begin(), points.end());
    for (uint64_t& point : own)
      point = (point | raised) & mask;
    return out.assign(unwritten->read(own));
  }
  std::vector<int64_t> positions(points.size());
  size_t found = 0;
  BitPacker packer(mask);
  for (size_t i = 0; i < points.size(); ++i) {
    uint64_t key = (points[i] | raised) & mask;
    if (keys) {
      found = seek(*keys, key, found);
      positions[i] = found < keys->size() && (*keys)[found] == key ? static_cast<int64_t>(found) : -1;
    } else {
      positions[i] = static_cast<int64_t>(packer.extract(key));
    }
  }
  spc::gather(out, positions, values);
}

Table Factor::dense() const {
  if (!unwritten)
    return keys ? scatterDense(mask, *keys, values) : values;
  WritableTable all(values.field(), values.over(), powerOfTwo(std::popcount(mask)), Contents::Any);
  uint64_t count = std::min(all.size(), entriesAtOnce);
  BitPacker packer(mask);
  parallelFor(all.size() / count, 1, [&](uint64_t begin, uint64_t end) {
    std::vector<uint64_t> points(count);
    for (uint64_t block = begin; block < end; ++block) {
      for (uint64_t i = 0; i < count; ++i)
        points[i] = packer.deposit(block * count + i);
      all.slice(block * count, count).assign(unwritten->read(points));
    }
  });
  return all;
}

std::vector<uint64_t> Factor::keysBelowHighest() const {
  uint64_t highest = std::bit_floor(mask);
  auto middle = std::ranges::lower_bound(*keys, highest);
  std::vector<uint64_t> upper(middle, keys->end()), merged(keys->size());
  for (uint64_t& key : upper)
    key -= highest;
  merged.erase(std::set_union(keys->begin(), middle, upper.begin(), upper.end(), merged.begin()),
               merged.end());
  return merged;
}

Factor Factor::foldHighest(const Element& coordinate) const {
  const Field& field = values.field();
  uint64_t highest = std::bit_floor(mask);
  if (unwritten)
    return contract(highest, Elements(std::bit_width(mask), coordinate), true);
  Factor folded{mask - highest};
  if (keys)
    folded.keys = keysBelowHighest();
  WritableTable out(field, Over::Extension, keys ? folded.keys->size() : values.size() / 2);
  parallelFor(out.size(), entriesAtOnce, [&](uint64_t begin, uint64_t end) {
    uint64_t count = end - begin;
    if (!keys)
      return fold(out.slice(begin, count), values.slice(begin, count),
                  values.slice(out.size() + begin, count), coordinate);
    WritableTable low(field, values.over(), count), high(field, values.over(), count);
    gather({folded.keys->data() + begin, count}, 0, low);
    gather({folded.keys->data() + begin, count}, highest, high);
    fold(out.slice(begin, count), low, high, coordinate);
  });
  folded.values = out;
  return folded;
}

Factor Factor::contract(uint64_t bits, const Elements& point, bool staysSparse) const {
  bits &= mask;
  if (bits == 0)
    return staysSparse ? *this : Factor{mask, dense()};
  const Field& field = values.field();
  if (unwritten) {
    Unwritten rest = *unwritten;
    for (unsigned bit : bitPositions(bits))
      rest.set.set(bit, point[bit]);
    return onDemand(field, Over::Extension, mask & ~bits, std::move(rest));
  }
  if (!keys) {
    Strided rest = spc::contract({values, mask}, bits, point);
    return {rest.mask, arrange(rest, rest.mask)};
  }
  SplitEquality weights(field, point, bits);
  WritableTable weighted(field, Over::Extension, keys->size());
  parallelFor(keys->size(), entriesAtOnce, [&](uint64_t begin, uint64_t end) {
    for (; begin < end; begin += entriesAtOnce) {
      uint64_t count = std::min(entriesAtOnce, end - begin);
      WritableTable part = weighted.slice(begin, count);
      weights.evaluate({keys->data() + begin, count}, part);
      multiply(part, part, values.slice(begin, count));
    }
  });
  uint64_t rest = mask & ~bits;
  if (!staysSparse)
    return {rest, scatterDense(rest, *keys, weighted)};
  std::vector<uint64_t> restKeys = *keys;
  for (uint64_t& key : restKeys)
    key &= rest;
  return sparse(rest, std::move(restKeys), weighted);
}

Support supportOf(const std::vector<Factor>& factors, const std::vector<uint32_t>& group, uint64_t rest) {
  Support support{.mask = factors[group[0]].mask & rest};
  for (uint32_t member : group) {
    const Factor& factor = factors[member];
    std::vector<uint64_t> own = factor.mask != support.mask ? factor.keysBelowHighest() : *factor.keys;
    if (support.keys.empty()) {
      support.keys = std::move(own);
      continue;
    }
    std::vector<uint64_t> both;
    std::ranges::set_union(support.keys, own, std::back_inserter(both));
    support.keys = std::move(both);
  }
  return support;
}

Table overExtension(const Table& table) {
  if (table.isExtension())
    return table;
  WritableTable lifted(table.field(), Over::Extension, table.size());
  lifted.assign(table);
  return lifted;
}

} // namespace spc
