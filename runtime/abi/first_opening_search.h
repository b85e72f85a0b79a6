#pragma once

#include "runtime/abi/opening_search.h"

// The search of proof version 1, which can never change. opening_search.h says what each function is for.
namespace spc::abi::version1 {

constexpr unsigned mostQueries = 1024;

/// With no openings, nothing is blinded.
std::optional<OpeningPlan> planOpening(const OpeningGoal& goal, unsigned bits, uint64_t openings);
std::optional<OpeningPlan> planPublishedOpening(const OpeningGoal& goal, Level first);
std::optional<OpeningPlan> planPadOpening(const OpeningGoal& goal, uint64_t size);

/// Sets the proof of work and the queries of a published commitment's first level, with blinders for
/// `openings` sets of them. With no openings the blinders stay as they are, and must cover one set. Every
/// version goes by this, so that a commitment lasts for as many proofs whichever opens it.
bool choosePublishedQueries(const OpeningGoal& goal, Level& first, uint64_t openings);

} // namespace spc::abi::version1
