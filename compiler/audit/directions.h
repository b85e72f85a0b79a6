#pragma once

#include "compiler/audit/assignment.h"
#include "compiler/audit/calculus.h"

// Linearises the constraints at the honest values. If the budget runs out, each gives what it has found so
// far.
namespace spc::audit {

/// Independent steps of the hints that are not held, along which no constraint without challenges has a
/// slope, other than those to ignore.
std::vector<Sparse> findFreeDirections(const System& system, const Assignment& assignment, Calculus& calculus,
                                       Budget& budget, const std::set<GateId>& ignored = {});

/// The combinations of those along which the other constraints have none either, whatever the challenges are.
std::vector<Sparse> sieveByChallenges(std::vector<Sparse> directions, const System& system,
                                      Assignment& assignment, Calculus& calculus, Budget& budget);

} // namespace spc::audit
