#pragma once

#include "compiler/audit/audit.h"

namespace spc::audit {

using gates::Gate, gates::GateId, gates::noGate;

/// An entry of a hint's table or of an output.
struct Entry {
  uint32_t owner = 0;
  uint64_t position = 0;
};

/// What a prover must satisfy on one set of data.
struct System {
  /// Throws as `audit` does, or TooLarge.
  System(const ir::Circuit& circuit, const Options& options, const std::vector<bool>& isCommitted);

  const ir::Circuit& circuit;
  /// At the honest values.
  gates::Network network;
  /// The unknowns.
  std::map<GateId, Entry> hints;
  /// For each committed hint, its entries.
  std::map<ir::TableId, std::vector<GateId>> hintTables;
  /// The first entry of each hint that only other hints read. It is no unknown, but formulas follow from it.
  std::vector<GateId> scratchEntries;
  /// Gates that must be zero, as integers or as elements. They hold exactly if the asserts and the hints'
  /// types do.
  std::vector<GateId> constraints;
  /// Those entries that depend on a hint.
  std::multimap<GateId, Entry> outputs;
  /// For each table, whether it is declared outside the standard library.
  std::vector<bool> isOwn;
  /// The gates that the program's own vertices read.
  std::set<GateId> seenByProgram;

  const gates::Arithmetic& arithmetic() const { return network.arithmetic(); }
  /// The gate's value, mapped into the field if it is an integer. Its reader says which, since the gate of a
  /// constant serves as both.
  mpz_class element(GateId gate, bool isElement) const;
  /// Of a hint's gate.
  const ir::Definition& tableOf(GateId hint) const { return circuit.tables[hints.at(hint).owner]; }
};

/// Counts work in gates visited, and not in time, so that every machine finds the same.
class Budget {
public:
  void spend(uint64_t work) { spent_ += work; }
  uint64_t spent() const { return spent_; }
  /// Replaces what was left.
  void allow(uint64_t work) { end_ = spent_ + work; }
  bool isSpent() const { return spent_ > end_; }

private:
  uint64_t spent_ = 0, end_ = 0;
};

} // namespace spc::audit
