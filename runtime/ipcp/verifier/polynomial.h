#pragma once

#include "runtime/core/algebra/univariate.h"

#include <functional>

namespace spc::ipcp {

using Point = Elements;

/// A polynomial's variable: its degree bound, and the set that sums run over.
struct Variable {
  uint32_t degree = 0;
  const PointSet* set = nullptr;
};
using Variables = std::vector<Variable>;
using Sets = std::vector<const PointSet*>;

/// Access to a polynomial. It fixes the first variables to `prefix` and sums the others over their
/// sets, so a whole point gives a value and an empty one the total.
using Polynomial = std::function<Element(const Point& prefix)>;

/// States that a polynomial has `value` at `point`.
struct Claim {
  Point point;
  Element value;
};
using Claims = std::vector<Claim>;

template <class T>
std::vector<T> join(std::vector<T> first, const std::vector<T>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The coordinates before position `count`, and those from it on. Either may be fewer than asked.
Point head(const Point& point, size_t count);
Point tail(const Point& point, size_t count);

/// The number of leading coordinates in which two points agree.
size_t sharedLength(const Point& a, const Point& b);

/// `polynomial` with its first variables fixed.
Polynomial fixFirst(Polynomial polynomial, Point prefix);

/// The univariate polynomial of at most this degree that takes `function`'s values.
Table interpolate(const Field& field, uint64_t degree,
                  const std::function<Element(const Element&)>& function);

// A table on a product of sets is row-major. Its *extension* is the polynomial that agrees with it
// and whose degree in each variable is below the size of that variable's set.

/// The table of the extension with its first variable fixed to `value`.
WritableTable bindFirst(const Table& table, const PointSet& set, const Element& value);
/// The extension. It remembers the last prefix, as a sumcheck's next one mostly agrees with it.
Polynomial extensionOf(Table table, Sets sets);
/// The weights with which the entries of any table add up to its extension at `point`.
Table lagrangeWeights(const Field& field, const Sets& sets, const Point& point);
/// The extension of the table that is one at the sets' first elements and zero elsewhere. As a
/// factor it keeps a single term of a sum.
Element firstTermSelector(const Field& field, const Sets& sets, const Point& prefix);
/// Zero as soon as one coordinate lies in its set.
Element vanishing(const Field& field, const Sets& sets, const Point& point);

Sets setsOf(const Variables& variables);

} // namespace spc::ipcp
