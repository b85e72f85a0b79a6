#pragma once

#include "compiler/plan/forms/circuit_forms.h"

// A vertex is *thin* if its operands are far smaller than its box of points: they are sparse, or each reads
// few of its bits. Several claims on a vertex without sums are usually merged into its own sumcheck, as one
// more factor. That factor covers the whole box, and would cost a thin vertex all that it saves, so a thin
// vertex merges its claims in a step of their own.
//
// That changes the messages, so this rule is part of the protocol. It resembles the schedule's choice of when
// to stream, but shares no code or constant with it: that may be retuned, and this may not.
namespace spc::plan {

/// By TableId.
std::vector<bool> thinVertices(const ir::Circuit& circuit, const CircuitForms& forms);

} // namespace spc::plan
