#pragma once

#include "compiler/audit/assignment.h"
#include "compiler/audit/pinning.h"

namespace spc::audit {

/// After a first move, looks for further ones that make every constraint hold again. It goes depth first: it
/// takes the violated constraint with the fewest hints, and tries each way that it knows to satisfy that one.
class Repairer {
public:
  Repairer(const System& system, Assignment& assignment, Calculus& calculus,
           const std::unordered_map<GateId, Leeway>& leeways, Budget& budget)
      : system_(system), assignment_(assignment), calculus_(calculus), leeways_(leeways), budget_(budget) {}

  /// Makes the move. If it finds a repair within the budget, it leaves that in place; if not, it takes all
  /// back.
  bool repairAfter(const Move& move) { return attempt(move, noGate); }

private:
  /// The move must satisfy `aim`, unless that is noGate.
  bool attempt(const Move& move, GateId aim);
  bool repair();
  /// Or noGate, if all have challenges. Solving one of those would fit the hints to a single draw.
  GateId narrowestViolated();
  /// Newton's step, which is exact if the constraint is linear in the hint.
  std::optional<mpz_class> solveFor(GateId hint, const mpz_class& slope, const mpz_class& excess) const;
  /// Reads hints as the digits of a number, with their slopes as weights, and spells that number less the
  /// excess.
  std::optional<Move> respell(const Sparse& slopes, const mpz_class& excess) const;

  const System& system_;
  Assignment& assignment_;
  Calculus& calculus_;
  const std::unordered_map<GateId, Leeway>& leeways_;
  Budget& budget_;
};

} // namespace spc::audit
