#pragma once

#include "compiler/plan/protocol/protocol.h"
#include "compiler/plan/schedule/rounds.h"

// Predicts the prover's memory. No one table shows it: tables pile up during evaluation, codewords stay until
// they are opened, and each step writes its operands out beside all that later steps still need. So this goes
// through a proof in the prover's order, and adds up what is alive at each moment. It follows
// runtime/argument/prover, and test/lit/plan/memory.test holds the two together.
namespace spc::plan {

/// In bytes.
struct MemoryUse {
  /// The most at once, for `prove` on inputs that are read as they come, as .npy files are.
  double peak = 0;
  /// By table, what it takes while it is kept.
  std::vector<double> tables;
  /// By sum of fractions, what its levels take.
  std::vector<double> fractionSums;
  /// By step, the most that it adds to the tables that it starts with.
  std::vector<double> steps;
  /// By tree, its Merkle tree, and its codeword if that is kept.
  std::vector<double> trees;
};

MemoryUse predictMemory(const Protocol& protocol, const Evaluation& evaluation, const RoundsSchedule& rounds);

} // namespace spc::plan
