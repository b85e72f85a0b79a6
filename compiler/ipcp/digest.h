#pragma once

#include "compiler/ir/circuit.h"
#include "compiler/plan/schedule/tuning.h"
#include "runtime/abi/interface.h"
#include "runtime/ipcp/plan/plan.h"

namespace spc::ipcp {

/// Of the statement and of the plan, without its schedule. The parties compare it when they meet.
Digest digestOf(const ir::Circuit& circuit, const abi::Interface& interface, const Plan& plan);

/// Generated functions are numbered after the schedule's kernels, so their numbers must stay out of the
/// digest. What they compute follows from the circuit, which is in it.
Plan withoutFunctions(Plan plan);

/// Version 1 did hash those numbers. To meet its parties we must evaluate tables with its kernels.
constexpr plan::Tuning version1Tuning{.sparseEntriesPerIndex = 8,
                                      .sparseEntryCost = 4,
                                      .mostGuardBits = 12,
                                      .leastGuardSavingBits = 6,
                                      .mostExpandedBits = 62,
                                      .leastSpecialHintBits = 62,
                                      .leastLaneBits = 62,
                                      .tiles = {.vectorBits = 4,
                                                .worthACallBits = 6,
                                                .mapBits = 10,
                                                .reduceBits = 12,
                                                .panelDepthBits = 11,
                                                .streamBits = 3}};

} // namespace spc::ipcp
