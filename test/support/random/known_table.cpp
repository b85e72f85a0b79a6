#include "test/support/random/known_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace spc::test {
namespace {

using Random = std::mt19937_64;

/// The table without `axis` if it gets one index, and with a range of it otherwise. Half of the ranges
/// start at 0, where a slice looks most like its table.
KnownTable sliced(const KnownTable& table, Random& random) {
  std::vector<std::string> indices;
  Extents first(table.shape.size()), keptAxes, shape;
  size_t indexed = 1 + random() % table.shape.size();
  for (unsigned axis = 0; axis < table.shape.size(); ++axis) {
    unsigned size = table.shape[axis];
    if (axis < indexed) {
      first[axis] = random() % 2 == 0 ? 0 : random() % size;
      bool mayDrop = !shape.empty() || axis + 1 < table.shape.size();
      if (mayDrop && random() % 4 == 0) {
        indices.push_back(std::to_string(first[axis]));
        continue;
      }
      size = 1 + random() % (size - first[axis]);
      indices.push_back(fmt::format("{}..{}", first[axis], first[axis] + size));
    }
    keptAxes.push_back(axis);
    shape.push_back(size);
  }
  return tabulated(fmt::format("{}[{}]", table.text, fmt::join(indices, ", ")), shape,
                   [&](const Extents& at) {
                     Extents position = first;
                     for (size_t kept = 0; kept < at.size(); ++kept)
                       position[keptAxes[kept]] += at[kept];
                     return table.at(position);
                   });
}

KnownTable reshaped(const KnownTable& table, Random& random) {
  auto rest = static_cast<unsigned>(table.entries.size());
  if (random() % 3 == 0)
    return {fmt::format("flatten({})", table.text), {rest}, table.entries};
  Extents shape;
  for (unsigned more = random() % 3; more > 0; --more) {
    shape.push_back(std::gcd(rest, static_cast<unsigned>(1 + random() % 6)));
    rest /= shape.back();
  }
  shape.push_back(rest);
  return {fmt::format("reshape({}, [{}])", table.text, fmt::join(shape, ", ")), shape, table.entries};
}

/// Its first axis is cut short, reversed, rotated or strided.
KnownTable reindexed(const KnownTable& table, Random& random) {
  unsigned size = table.shape[0], step = 1 + random() % 3;
  struct Form {
    std::string index;
    unsigned length;
    std::function<unsigned(unsigned)> position;
  };
  const Form forms[] = {
      {"i", static_cast<unsigned>(1 + random() % size), [](unsigned i) { return i; }},
      {fmt::format("{} - i", size - 1), size, [&](unsigned i) { return size - 1 - i; }},
      {fmt::format("(i + {}) % {}", step, size), size + 1, [&](unsigned i) { return (i + step) % size; }},
      {fmt::format("{} * i", step), (size - 1) / step + 1, [&](unsigned i) { return step * i; }}};
  const Form& form = forms[random() % std::size(forms)];
  Extents shape = table.shape;
  shape[0] = form.length;
  return tabulated(fmt::format("[{}[{}] for i: {}]", table.text, form.index, form.length), shape,
                   [&](Extents at) {
                     at[0] = form.position(at[0]);
                     return table.at(at);
                   });
}

KnownTable transposed(const KnownTable& table) {
  return tabulated(fmt::format("transpose({})", table.text), {table.shape[1], table.shape[0]},
                   [&](const Extents& at) { return table.at({at[1], at[0]}); });
}

/// Its entries plus their first index, but for the first row, which does not read the table at all.
KnownTable masked(const KnownTable& table) {
  return tabulated(fmt::format("[if i[0] == 0 then 2 else {}[i] + i[0] for i: [{}]]", table.text,
                               fmt::join(table.shape, ", ")),
                   table.shape, [&](const Extents& at) { return at[0] == 0 ? 2 : table.at(at) + at[0]; });
}

KnownTable stacked(const KnownTable& first, const KnownTable& second) {
  KnownTable both{fmt::format("[{}, {}]", first.text, second.text), first.shape, first.entries};
  both.shape.insert(both.shape.begin(), 2);
  both.entries.insert(both.entries.end(), second.entries.begin(), second.entries.end());
  return both;
}

} // namespace

int64_t KnownTable::at(const Extents& position) const {
  size_t offset = 0;
  for (size_t axis = 0; axis < shape.size(); ++axis)
    offset = offset * shape[axis] + position[axis];
  return entries.at(offset);
}

std::string KnownTable::literal() const {
  if (shape.empty())
    return std::to_string(entries[0]);
  std::vector<std::string> rows;
  size_t length = entries.size() / shape[0];
  for (auto row = entries.begin(); row != entries.end(); row += length)
    rows.push_back(KnownTable{{}, {shape.begin() + 1, shape.end()}, {row, row + length}}.literal());
  return fmt::format("[{}]", fmt::join(rows, ", "));
}

KnownTable tabulated(std::string text, const Extents& shape,
                     const std::function<int64_t(const Extents&)>& entry) {
  KnownTable table{std::move(text), shape};
  unsigned count = std::accumulate(shape.begin(), shape.end(), 1U, std::multiplies{});
  for (unsigned offset = 0; offset < count; ++offset) {
    Extents position(shape.size());
    for (size_t axis = shape.size(), rest = offset; axis-- > 0; rest /= shape[axis])
      position[axis] = rest % shape[axis];
    table.entries.push_back(entry(position));
  }
  return table;
}

KnownTable randomView(const KnownTable& table, Random& random) {
  switch (random() % 10) {
  case 0:
  case 1:
    return reshaped(table, random);
  case 2:
  case 3:
    return reindexed(table, random);
  case 4:
    return table.shape.size() == 2 ? transposed(table) : masked(table);
  case 5:
    return table.shape.size() < 3 ? stacked(table, masked(table)) : masked(table);
  default:
    return sliced(table, random);
  }
}

} // namespace spc::test
