#pragma once

#include "compiler/plan/schedule/tuning.h"

// The two extremes of the schedule, which bring the methods for huge tables to tiny ones.
namespace spc::test {

constexpr plan::Tuning neverStreaming{.sparseEntryCost = 1 << 20,
                                      .mostGuardBits = 62,
                                      .leastSparseStreamBits = 62,
                                      .leastStreamSavingBits = 62,
                                      .mostExpandedBits = 62,
                                      .mostFilledInBits = 62,
                                      .leastPaddingSavingBits = 62,
                                      .leastFactoredBits = 62};

constexpr plan::Tuning alwaysStreaming{.sparseEntriesPerIndex = 1,
                                       .sparseEntryCost = 0,
                                       .mostGuardBits = 8,
                                       .leastGuardSavingBits = 1,
                                       .leastSparseStreamBits = 0,
                                       .mostDenseVectorBits = 0,
                                       .leastStreamSavingBits = 0,
                                       .mostWrittenOutBits = 0,
                                       .mostExpandedBits = 0,
                                       .mostFilledInBits = 0,
                                       .leastPaddingSavingBits = 0,
                                       .leastFactoredBits = 0,
                                       .tiles = {.vectorBits = 2,
                                                 .worthACallBits = 3,
                                                 .mapBits = 4,
                                                 .reduceBits = 4,
                                                 .panelDepthBits = 3,
                                                 .streamBits = 1}};

} // namespace spc::test
