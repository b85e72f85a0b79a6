#pragma once

#include "runtime/core/algebra/random.h"
#include "runtime/ipcp/oracle/query_trail.h"
#include "runtime/ipcp/oracle/tensor_basis.h"

#include <map>

namespace spc::ipcp {

/// A uniformly random polynomial, sampled only as far as it is queried (Chiesa, Forbes and Spooner,
/// Corollary 4.1).
///
/// A query is a tensor product of functionals, one for each variable. One that depends linearly on
/// the earlier queries gets the answer that they force, and any other a uniform one. Dependence is
/// decided exactly, so the answers are distributed as those of a polynomial drawn in advance.
class Sampler {
public:
  Sampler(const Field& field, const Variables& variables, Random& random);

  /// As a Polynomial.
  Element operator()(const Point& prefix) { return answer(prefix, nullptr); }
  /// Conditions the polynomial on having `value` there. If earlier answers force a value, that stays.
  void condition(const Point& prefix, const Element& value) { answer(prefix, &value); }

private:
  struct Step {
    TensorBasis basis;
    /// Nothing if every polynomial of this degree sums to zero over the set.
    std::optional<Functional> sum;
    /// The dual of every evaluation: the constant polynomial 1.
    Table one;
  };

  Element answer(const Point& prefix, const Element* wanted);
  Functional functional(size_t variable, const Point& prefix) const;
  /// Starts the query's trail at the highest level that earlier queries give, and returns that level.
  size_t start(Trail& trail, LineOfQueries& line);
  /// Takes the trail from `level` to the last.
  Element follow(Trail& trail, size_t level, const Element* wanted);
  /// Adds the query to the bases from `variable` on, and gives it its answer.
  Element addIndependent(size_t variable, Trail& trail, const Element* wanted);
  /// Zeros, one for each vector of the level's basis.
  WritableTable noCoordinates(size_t level) const;

  const Field& field_;
  Random& random_;
  Variables variables_;
  std::vector<Step> steps_;
  /// Of the independent queries, as one row.
  Matrix answers_;
  /// A sumcheck's queries share long prefixes.
  Trail last_;
  /// For the last two lengths of query, since a commitment asks for values and for sums in turn.
  std::map<size_t, LineOfQueries> lines_;
};

/// A fresh Sampler, which the copies of the result share.
Polynomial randomPolynomial(const Field& field, const Variables& variables, Random& random);

} // namespace spc::ipcp
