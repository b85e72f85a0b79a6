#pragma once

#include "compiler/ir/circuit.h"

namespace spc::ir {

/// A table's entries in row-major order: spellings, or the integers of an index table or a typed Input.
using Entries = std::vector<mpz_class>;

struct Evaluation {
  /// For each table.
  std::vector<Entries> tables;
  /// For each of the circuit's outputs.
  std::vector<Entries> outputs;
  /// For each of its assertions.
  std::vector<bool> holds;
};

/// Evaluates every table by its definition, slowly: the reference for passes and generated code.
/// `inputs` gives each Input, Witness and Committed table by name, densely. Challenges are
/// pseudo-random elements of F. Throws CircuitError when a hint fails.
Evaluation evaluate(const Circuit& circuit, const std::map<std::string, Entries>& inputs,
                    unsigned long challengeSeed = 1);

} // namespace spc::ir
