#include "runtime/ipcp/verifier/univariate.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {
namespace {

Table ones(const Field& field, uint64_t count) { return powers(field.one(), count); }

Table vanishingPolynomial(const Table& roots) {
  // The product so far sits at the table's end, so that multiplying it by X moves nothing.
  uint64_t count = roots.size();
  Table product(roots.field(), Over::Extension, count + 1), scaled(roots.field(), Over::Extension, count);
  product.set(count, roots.field().one());
  for (uint64_t terms = 1; terms <= count; ++terms) {
    Table lower = product.slice(count - terms, terms), term = scaled.slice(0, terms);
    scale(term, roots[terms - 1], product.slice(count + 1 - terms, terms));
    subtract(lower, lower, term);
  }
  return product;
}

Table derivative(const Table& polynomial) {
  const Field& field = polynomial.field();
  Table result(field, Over::Extension, polynomial.size() - 1);
  Element exponent = field.one();
  for (uint64_t i = 0; i < result.size(); ++i, exponent += field.one())
    result.set(i, exponent * polynomial[i + 1]);
  return result;
}

/// One inversion serves all the entries.
Table inverses(const Table& values) {
  Table result(values.field(), Over::Extension, values.size());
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

Table evaluate(const Table& polynomial, const Table& points) {
  Table values(points.field(), Over::Extension, points.size()), power = ones(points.field(), points.size());
  for (uint64_t i = 0; i < polynomial.size(); ++i) {
    addScaled(values, polynomial[i], power);
    multiply(power, power, points);
  }
  return values;
}

bool isAllZero(const Table& table) {
  for (unsigned plane = 0; plane < table.planes() && table.size() != 0; ++plane) {
    ByteSpan bytes = table.planeBytes(plane);
    if (bytes[0] != 0 || std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) != 0)
      return false;
  }
  return true;
}

bool haveSameEntries(const Table& a, const Table& b) {
  Table difference = a.clone();
  subtract(difference, a, b);
  return isAllZero(difference);
}

Table powers(const Element& x, uint64_t count) {
  Table result(x.field(), Over::Extension, count);
  Element power = x.field().one();
  for (uint64_t i = 0; i < count; ++i, power *= x)
    result.set(i, power);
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
  Table result(x.field(), Over::Extension, size());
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

// With N the vanishing polynomial, the coefficient of X^i in N(X) / (X - h) is the sum over j of
// N[i + j + 1] h^j.
Table PointSet::interpolate(const Table& values) const {
  Table weighted(table_.field(), Over::Extension, size()), polynomial = weighted.clone();
  multiply(weighted, weights_, values);
  Table sums = weightedPowerSums(weighted, size());
  for (uint64_t i = 0; i < size(); ++i)
    polynomial.set(i, dot(vanishing_.slice(i + 1, size() - i), sums.slice(0, size() - i)));
  return polynomial;
}

Table PointSet::powerSums(uint64_t count) const {
  return weightedPowerSums(ones(table_.field(), size()), count);
}

Table PointSet::weightedPowerSums(const Table& weights, uint64_t count) const {
  Table sums(table_.field(), Over::Extension, count), power = ones(table_.field(), size());
  for (uint64_t i = 0; i < count; ++i) {
    sums.set(i, dot(weights, power));
    multiply(power, power, table_);
  }
  return sums;
}

} // namespace spc::ipcp
