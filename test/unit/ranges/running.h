#pragma once

#include "compiler/ir/evaluator.h"
#include "test/support/jit/jit.h"

#include <gmock/gmock.h>

// Circuits in the IR's text form, as they stand once their typed integers are lowered.
namespace spc::test {

using Entries = LoadedProgram::Entries;

constexpr const char* primeFields[] = {"goldilocks", "koalabear", "bn254"};

ir::Circuit circuitOf(const std::string& text);
std::string inField(const char* field, const std::string& text);
/// Makes each of these vectors an output, through a vertex that copies it.
std::string outputsOf(std::initializer_list<std::pair<std::string, int>> hints);

/// For each supplied table, entries of its range, of which many are its ends. Others get small integers.
Entries entriesInRange(const ir::Circuit& circuit, unsigned long seed = 1);

/// These bring the methods for large tables to tiny ones, or keep them from all.
constexpr plan::Tuning allNarrow{.leastNarrowBits = 0, .leastIntegerGridBits = 0, .leastLaneBits = 0},
    noneNarrow{.leastNarrowBits = 62, .leastLaneBits = 62};

/// Expects the reference evaluator's outputs, with a proof that is accepted: from narrow tables and from
/// words, in compiled and in listed code.
void expectAgreement(const std::string& text, const codegen::Options& target = {});

/// With the same masks every time.
Bytes repeatableProof(const LoadedProgram& loaded, const Entries& inputs);

/// What evaluating says: `true`, `false: ` and a report, or `error: ` and a message.
std::string verdictOf(const std::string& text, const Entries& inputs);

} // namespace spc::test
