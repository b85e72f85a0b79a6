#pragma once

#include "compiler/audit/assignment.h"

namespace spc::audit {

/// Keeps the most harmful second assignment for each declaration of a hint. A loop or a circuit may make many
/// tables from one declaration, and one missing assert then explains them all.
class Findings {
public:
  explicit Findings(const System& system);

  /// They are numbered from 0.
  size_t declarationOf(GateId hint) const { return declarations_.at(system_.hints.at(hint).owner); }
  /// Whether nothing worse can be found for its declaration.
  bool isSettled(GateId hint) const;
  /// Keeps the present assignment if it tells something new, and passes afresh. The caller takes it back.
  void consider(Assignment& assignment);
  std::vector<Finding> worstFirst() const;

private:
  Finding describe(const Assignment& assignment) const;
  /// The declarations of which nothing as harmful is known.
  std::set<size_t> newsOf(const Finding& finding) const;
  Harm harmTo(size_t declaration) const;

  const System& system_;
  std::map<ir::TableId, size_t> declarations_;
  std::vector<Finding> kept_;
  /// By declaration: a position in `kept_`.
  std::map<size_t, size_t> worst_;
};

} // namespace spc::audit
