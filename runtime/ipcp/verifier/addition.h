#pragma once

#include "runtime/ipcp/plan/plan.h"
#include "runtime/ipcp/verifier/polynomial.h"

namespace spc::ipcp {

/// A point, and the sets of its variables.
struct PointOnSets {
  const Sets& sets;
  const Point& point;
};

/// The extension of a wiring's matrix, which is 1 where an entry of the wired table copies a position of the
/// source and 0 elsewhere. It takes time linear in the number of variables, if the carry stays small.
Element wiringAt(const Field& field, const Addition& addition, PointOnSets wired, PointOnSets source);

} // namespace spc::ipcp
