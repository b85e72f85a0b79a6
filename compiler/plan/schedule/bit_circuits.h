#pragma once

#include "compiler/plan/forms/vertex_form.h"
#include "compiler/plan/schedule/tuning.h"
#include "runtime/abi/argument_plan.h"

// Combiners over GF(2), for whole blocks of packed bits.
namespace spc::plan {

/// `wordBytes` is the size of each of the summand's constants.
abi::BitCircuit bitCircuitOf(const Combiner& combiner, const abi::Summand& summand, unsigned wordBytes);

/// As many rounds on packed bits as repay their grid, which may be none.
abi::BitRoundsPlan planBitRounds(const abi::Step& step, const Combiner& combiner, unsigned wordBytes,
                                 const Tuning& tuning, FunctionSet& functions);

} // namespace spc::plan
