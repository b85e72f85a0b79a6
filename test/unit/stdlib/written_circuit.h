#pragma once

#include "compiler/ir/evaluator.h"

#include <set>

namespace spc::test {

using Tables = std::map<std::string, ir::Entries>;
using Messages = std::vector<std::string>;

/// A program's circuit before any pass, in one proof version. All modules of the library are imported.
class WrittenCircuit {
public:
  WrittenCircuit(const std::string& source, uint32_t version);

  /// The first error's message, or nothing if it compiles.
  const std::string& error() const { return error_; }
  /// Whether compiling it asked for something that version 1 lacks, which costs it that verifier.
  bool losesVersion1() const { return losesVersion1_; }
  const ir::Circuit& circuit() const { return circuit_; }

  /// The messages of the asserts that stop a prover. `tables` has the inputs, and the hints for which the
  /// prover ignores the formula. The others follow theirs. Challenges come from the field itself, so a
  /// program that has some needs a large one.
  Messages falseAsserts(const Tables& tables) const;
  /// The first output, if no assert stops that prover.
  std::optional<ir::Entries> provedOutput(const Tables& tables) const;
  /// Tries every value of every witness and hint, in a tiny field and without challenges. Gives the values
  /// of the first witness with which all asserts can hold.
  std::set<ir::Entries> acceptedWitnesses() const;

private:
  ir::Evaluation evaluate(const Tables& tables) const;

  ir::Circuit circuit_;
  std::string error_;
  bool losesVersion1_ = false;
};

} // namespace spc::test
