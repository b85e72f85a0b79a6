#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <string>
#include <vector>

namespace spc::test {

using Extents = std::vector<unsigned>;
using Numbers = std::vector<int64_t>;

/// An expression in the language, beside the entries that it stands for. They are worked out here, with no
/// part of the compiler. All are small and not negative, so they are the same in every large field.
struct KnownTable {
  std::string text;
  /// Empty for a scalar.
  Extents shape;
  /// Row-major.
  Numbers entries;

  int64_t at(const Extents& position) const;
  /// The entries as nested lists of numbers.
  std::string literal() const;
};

/// The table whose entry at each position is `entry(position)`.
KnownTable tabulated(std::string text, const Extents& shape,
                     const std::function<int64_t(const Extents&)>& entry);

/// A view of a table that has a dimension, by one step: a slice, a row, a reshape, a comprehension or a list.
/// It has a dimension too.
KnownTable randomView(const KnownTable& table, std::mt19937_64& random);

} // namespace spc::test
