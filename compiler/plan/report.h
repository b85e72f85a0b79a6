#pragma once

#include "compiler/plan/protocol/protocol.h"
#include "compiler/plan/schedule/memory.h"

namespace spc::plan {

struct PlannedArgument {
  const ir::Circuit& circuit;
  const abi::Interface& interface;
  const Walk& walk;
  const std::vector<ErrorTerm>& terms;
  const Evaluation& evaluation;
  const RoundsSchedule& rounds;
  const MemoryUse& memory;
};

/// Every table and step, down to its bits and kernels.
std::string listPlan(const PlannedArgument& planned);

/// For the program's author: each vertex's protocol and cost, the proof's size and the error.
std::string explainPlan(const PlannedArgument& planned);

} // namespace spc::plan
