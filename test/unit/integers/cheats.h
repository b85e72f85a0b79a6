#pragma once

#include "compiler/integers/obligations.h"

#include <set>

namespace spc::test {

/// Spellings: those of the observed tables, one after another.
using Outcome = std::vector<int>;

/// A circuit over a tiny prime, as its verifier sees it. Bounds and balances count as proved exactly as
/// obligations.h defines them, so that each stage of the lowering can be tried without the later ones.
struct Statement {
  ir::Circuit circuit;
  integers::Obligations obligations;
  std::vector<ir::TableId> observed;
};

/// Tries every value of every private entry that the proof reads, and visits the outcome of each assignment
/// that passes, until `visit` returns false.
void forAcceptedOutcomes(const Statement& statement, const std::function<bool(const Outcome&)>& visit);
/// The same for a seeded sample of them. Limbs without their bound have too many ways to spell what is true.
void forSampledOutcomes(const Statement& statement, const std::function<bool(const Outcome&)>& visit);

} // namespace spc::test
