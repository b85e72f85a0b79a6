#pragma once

#include "runtime/argument/sumcheck/channel.h"
#include "runtime/core/tables/store.h"

namespace spc::argument {

/// That an operand's extension at its vertex's last point is `value`. That is a weighted sum of the
/// entries of the table that the edge reads.
struct Claim {
  const abi::Edge* edge = nullptr;
  std::shared_ptr<const Elements> point;
  Told value;
  /// Where that table starts in its tree.
  uint64_t offset = 0;
  /// By which it is merged with the others on its table.
  Element coefficient;
  /// If present, the weight for each assignment of the bits of the edge's one link, in place of what
  /// the link gives for `point`.
  std::optional<Table> listed;

  /// The edge's source for a bit of the table, or of the tree.
  int8_t source(unsigned bit) const;
  /// For a bit outside the links.
  Element coordinate(unsigned bit) const;
};

/// The extension at (`vertexPoint`, `tablePoint`) of what an automaton counts.
Element evaluateAutomaton(const Field& field, const abi::Automaton& automaton, const Elements& vertexPoint,
                          const Elements& tablePoint);

/// The extension of the merged claims' weights on the lowest bits, for which `point` has coordinates.
Element mergedWeightAt(const TableStore& store, const std::vector<Claim>& claims, const Elements& point);

} // namespace spc::argument
