#include "runtime/core/algebra/univariate.h"

#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc {
namespace {

Table vanishingPolynomial(const Table& roots) {
  // The product so far sits at the table's end, so that multiplying it by X moves nothing.
  uint64_t count = roots.size();
  WritableTable product(roots.field(), Over::Extension, count + 1),
      scaled(roots.field(), Over::Extension, count);
  product.set(count, roots.field().one());
  for (uint64_t terms = 1; terms <= count; ++terms) {
    WritableTable lower = product.slice(count - terms, terms), term = scaled.slice(0, terms);
    scale(term, roots[terms - 1], product.slice(count + 1 - terms, terms));
    subtract(lower, lower, term);
  }
  return product;
}

Table derivative(const Table& polynomial) {
  const Field& field = polynomial.field();
  WritableTable result(field, Over::Extension, polynomial.size() - 1);
  Element exponent = field.one();
  for (uint64_t i = 0; i < result.size(); ++i, exponent += field.one())
    result.set(i, exponent * polynomial[i + 1]);
  return result;
}

/// One inversion serves all the entries.
Table inverses(const Table& values) {
  WritableTable result(values.field(), Over::Extension, values.size());
  Element product = values.field().one();
  for (uint64_t i = 0; i < values.size(); ++i) {
    result.set(i, product);
    product *= values[i];
  }
  SPC_ASSERT(!product.isZero());
  product = product.inverse();
  for (uint64_t i = values.size(); i-- > 0;) {
    result.set(i, result[i] * product);
    product *= values[i];
  }
  return result;
}

} // namespace

Element evaluate(const Table& polynomial, const Element& point) {
  Element value(point.field());
  for (uint64_t i = polynomial.size(); i-- > 0;)
    (value *= point) += polynomial[i];
  return value;
}

// Horner's rule over blocks of coefficients: p(x) = p_0(x) + x^k (p_1(x) + x^k (...)), where each p_i has
// k coefficients. Most products then lie in sums, which a kernel reduces only once.
WritableTable evaluate(const Table& polynomial, const Table& points) {
  constexpr uint64_t longestBlock = 32;
  uint64_t block = std::clamp<uint64_t>(polynomial.size(), 1, longestBlock);
  Table powers = powersOf(points, block), stride = raised(points, block);
  WritableTable values(points.field(), Over::Extension, points.size()), term = values.clone();
  for (uint64_t blocks = (polynomial.size() + block - 1) / block; blocks-- > 0;) {
    uint64_t first = blocks * block;
    combineRows(term, polynomial.slice(first, std::min(block, polynomial.size() - first)), powers,
                points.size());
    multiply(values, values, stride);
    add(values, values, term);
  }
  return values;
}

WritableTable ones(const Field& field, Over over, uint64_t size) {
  WritableTable table(field, over, size);
  for (uint64_t i = 0; i < size; ++i)
    table.set(i, field.one());
  return table;
}

Table powersOf(const Table& points, uint64_t count) {
  uint64_t width = points.size();
  WritableTable powers(points.field(), points.over(), count * width, Contents::Any);
  powers.slice(0, width).assign(ones(points.field(), Over::Base, width));
  for (uint64_t row = 1; row < count; ++row)
    multiply(powers.slice(row * width, width), powers.slice((row - 1) * width, width), points);
  return powers;
}

Table raised(const Table& points, uint64_t exponent) {
  WritableTable result = ones(points.field(), points.over(), points.size());
  for (unsigned bit = std::bit_width(exponent); bit-- > 0;) {
    multiply(result, result, result);
    if ((exponent >> bit & 1) != 0)
      multiply(result, result, points);
  }
  return result;
}

Table powers(const Element& x, uint64_t count) {
  WritableTable result(x.field(), Over::Extension, count);
  if (count != 0)
    result.set(0, x.field().one());
  Element power = x;
  for (uint64_t filled = 1; filled < count; filled *= 2, power *= power) {
    uint64_t more = std::min(filled, count - filled);
    scale(result.slice(filled, more), power, result.slice(0, more));
  }
  return result;
}

Elements consecutive(const Field& field, uint64_t first, uint64_t count) {
  Elements elements;
  elements.reserve(count);
  for (uint64_t i = 0; i < count; ++i)
    elements.push_back(field.nth(first + i));
  return elements;
}

PointSet::PointSet(Elements elements)
    : elements_(std::move(elements)), table_(Table::of(elements_.at(0).field(), elements_)),
      vanishing_(vanishingPolynomial(table_)), weights_(inverses(evaluate(derivative(vanishing_), table_))) {}

Table PointSet::lagrange(const Element& x) const {
  WritableTable result(x.field(), Over::Extension, size());
  Element before = x.field().one(), after = before;
  for (uint64_t i = 0; i < size(); ++i) {
    result.set(i, before * weights_[i]);
    before *= x - elements_[i];
  }
  for (uint64_t i = size(); i-- > 0;) {
    result.set(i, result[i] * after);
    after *= x - elements_[i];
  }
  return result;
}

// The result is the sum over h of values[h] w_h N(X) / (X - h). The coefficient of X^i in N(X) / (X - h) is
// the sum over j of N[i + j + 1] h^j, so all that is needed of the values is s_j = sum of values[h] w_h h^j.
WritableTable PointSet::interpolate(const Table& values) const {
  WritableTable weighted(table_.field(), Over::Extension, size()), polynomial = weighted.clone();
  multiply(weighted, weights_, values);
  Table sums = weightedPowerSums(weighted, size());
  for (uint64_t i = 0; i < size(); ++i)
    polynomial.set(i, dot(vanishing_.slice(i + 1, size() - i), sums.slice(0, size() - i)));
  return polynomial;
}

Table PointSet::powerSums(uint64_t count) const {
  return weightedPowerSums(ones(table_.field(), Over::Extension, size()), count);
}

Table PointSet::weightedPowerSums(const Table& weights, uint64_t count) const {
  WritableTable sums(table_.field(), Over::Extension, count),
      power = ones(table_.field(), Over::Extension, size());
  for (uint64_t i = 0; i < count; ++i) {
    sums.set(i, dot(weights, power));
    multiply(power, power, table_);
  }
  return sums;
}

} // namespace spc
