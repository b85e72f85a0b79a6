#pragma once

#include "compiler/plan/forms/limits.h"
#include "compiler/plan/forms/vertex_form.h"
#include "compiler/plan/schedule/tuning.h"
#include "runtime/abi/evaluation_plan.h"

#include <cmath>

// Finds where a combiner must be zero, so that the work can follow the other points.
namespace spc::plan {

inline double entriesIn(uint64_t mask) { return std::exp2(std::popcount(mask)); }

/// `tables` has the plans of those that the vertex reads. `visitsFewPoints` says that the caller will itself
/// keep the join to a few points.
abi::JoinPlan planJoin(const VertexForm& form, const std::vector<abi::TablePlan>& tables,
                       bool visitsFewPoints, const Tuning& tuning, FunctionSet& functions);

/// The points that a join is expected to have, among the bits of `mask`. `costs` is by table.
double joinedPoints(const abi::Summand& summand, const abi::JoinPlan& join, uint64_t mask,
                    const std::vector<Cost>& costs);

} // namespace spc::plan
