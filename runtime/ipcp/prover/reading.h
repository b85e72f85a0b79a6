#pragma once

#include "runtime/ipcp/plan/plan.h"
#include "runtime/ipcp/prover/digits.h"

namespace spc::ipcp {

/// How many entries are worked on at once: enough for the kernels' vectors to pay, and few enough for the
/// cache.
constexpr uint64_t blockEntries = 2048;

/// Reads a table's extension from within a sum, without holding the table. The sum's first variables are
/// *bound* to field elements, and the others are *open*: they run over their sets. The extension is then a
/// sum over the table's bound axes, of entries times Lagrange polynomials.
class Reading {
public:
  using Entries = std::function<Table(const Positions&)>;

  /// `sets` are the table's, and `variables` the sum's.
  Reading(Entries entries, const Sets& sets, const std::vector<Projection>& projections,
          const Sets& variables, size_t bound);

  /// Whether it reads no open variable.
  bool isScalar() const { return isScalar_; }
  /// Whether it reads no bound one.
  bool isOpen() const { return earlier_.sets.empty() && last_.sets.empty(); }
  /// For points on the open variables, with any bound axes at their first element.
  Positions positionsAt(const Positions& points) const { return open_(points, base_); }
  Table entriesAt(const Positions& points) const { return entries_(positionsAt(points)); }

  /// A row for each prefix, with an entry for each point on the open variables. The prefixes differ in their
  /// last coordinate only, so each of the table's entries is computed once for them all.
  WritableTable extensionAt(const Field& field, const std::vector<Point>& prefixes,
                            const Positions& points) const;

private:
  struct Axes {
    /// For each axis, its Lagrange polynomials at the prefix.
    std::vector<Table> lagrange(const Point& prefix) const;

    Sets sets;
    std::vector<uint32_t> variables;
    std::vector<uint64_t> strides;
    DigitMap offsets;
  };

  Table sumOverEarlier(const Field& field, const Point& prefix, const Positions& starts) const;

  Entries entries_;
  uint64_t base_ = 0;
  DigitMap open_;
  /// The axes at the last bound variable, and those at the ones before it.
  Axes last_, earlier_;
  bool isScalar_ = true;
};

} // namespace spc::ipcp
