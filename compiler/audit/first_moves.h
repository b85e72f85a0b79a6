#pragma once

#include "compiler/audit/assignment.h"
#include "compiler/audit/pinning.h"

namespace spc::audit {

/// The changes to the honest assignment from which the search starts.
class FirstMoves {
public:
  FirstMoves(const System& system, const Assignment& assignment, Calculus& calculus,
             const std::unordered_map<GateId, Leeway>& leeways, Budget& budget);

  /// One step each way, scaled to small integers if it can be: of all its entries, and of the first alone.
  std::vector<Move> along(const Sparse& direction) const;
  /// What no slope shows: nearby values, the other root of a quadratic, and exchanges with the next entry or
  /// row.
  std::vector<Move> of(GateId hint) const;

private:
  std::set<mpz_class> otherValues(GateId hint) const;
  void addExchanges(GateId hint, std::vector<Move>& moves) const;

  const System& system_;
  const abi::BaseField& field_;
  const Assignment& assignment_;
  Calculus& calculus_;
  const std::unordered_map<GateId, Leeway>& leeways_;
  Budget& budget_;
  /// For each hint, the first few small constraints that read it.
  std::unordered_map<GateId, std::vector<GateId>> nearby_;
};

/// A quadratic constraint in several hints, such as a sum of b (b - 1) over bits, has a second root on almost
/// every line through the honest values. These moves go there, along lines on which the other constraints
/// have no slope.
std::vector<Move> movesToOtherRoots(const System& system, const Assignment& assignment, Calculus& calculus,
                                    Budget& budget);

} // namespace spc::audit
