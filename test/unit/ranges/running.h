#pragma once

#include "compiler/ir/evaluator.h"
#include "test/support/jit/jit.h"

#include <gmock/gmock.h>

// Circuits in the IR's text form, as they stand once their typed integers are lowered.
namespace spc::test {

using Entries = LoadedProgram::Entries;

constexpr const char* primeFields[] = {"goldilocks", "koalabear", "bn254"};

ir::Circuit circuitOf(const std::string& text);

/// For each supplied table, entries of its range, of which many are its ends. Others get small integers.
Entries entriesInRange(const ir::Circuit& circuit, unsigned long seed = 1);

/// Expects compiled and listed code to give the reference evaluator's outputs, with a proof that is accepted.
void expectAgreement(const std::string& text, Entries inputs = {}, const plan::Tuning& tuning = {});

/// What evaluating says: `true`, `false: ` and a report, or `error: ` and a message.
std::string verdictOf(const std::string& text, const Entries& inputs);

} // namespace spc::test
