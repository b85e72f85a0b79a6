#pragma once

#include "runtime/ipcp/verifier/polynomial.h"

#include <variant>

// What the sampler remembers of recent queries, so that it need not start each one from its first variable.
// A query *at level i* is its functional on the first i variables.
namespace spc::ipcp {

/// A query's coordinates in the basis of each level: unknown, the place of a basis vector, or a table. The
/// basis may have grown since, and the later coordinates are zero.
struct Trail {
  using Coordinates = std::variant<std::monostate, int64_t, Table>;

  bool knows(size_t level) const { return !std::holds_alternative<std::monostate>(levels[level]); }
  /// Adds a multiple of its coordinates at that level to `sum`.
  void addTo(const WritableTable& sum, size_t level, const Element& factor) const;

  Point prefix;
  std::vector<Coordinates> levels;
};

/// The latest queries of one length, as far as they lie on a line.
///
/// At level i, a query on the line is a polynomial in the line's parameter, whose degree is the sum of the
/// degrees of those first i variables that move. Once there are more queries than that, the coordinates of
/// the next follow by interpolation. So each query on a line takes one step of the sampler, and not one for
/// every variable.
class LineOfQueries {
public:
  /// Starts a new line from the last query if `prefix` is not on this one. Gives the highest level at which
  /// its coordinates follow from those of the earlier queries, or zero.
  size_t meet(const Point& prefix, const Variables& variables);
  /// Adds those coordinates to `sum`.
  void interpolate(const WritableTable& sum, const Point& prefix, size_t level);
  /// Is called after `meet`, once the query has its answer.
  void add(Trail trail);

private:
  bool passesThrough(const Point& prefix) const;

  std::vector<Trail> trails_;
  /// A coordinate that moves, which serves as the parameter.
  size_t moving_ = 0;
  /// The parameters of the first queries, as many as the level that `meet` gave needs.
  size_t needed_ = 0;
  std::optional<PointSet> nodes_;
  bool isComplete_ = false;
};

} // namespace spc::ipcp
