#pragma once

#include "compiler/gates/unroller.h"

// Looks for missing constraints: with the inputs and witnesses held fixed, for a second assignment of the
// hints that passes every assert. docs/audit.md describes the method.
namespace spc::audit {

/// Of all the hints that a proof commits to.
constexpr uint64_t mostHintEntries = 100'000;

struct Options {
  gates::Supply supply;
  /// For some of the outputs, by their position: the spelling that each entry must have.
  std::map<size_t, std::function<mpz_class(uint64_t)>> demands;
  /// The folder of the standard library.
  std::string standardLibrary;
};

/// From the least to the most harmful.
enum class Harm : uint8_t {
  None,
  /// Only hints of the standard library change, and nothing that the program's own tables read.
  StaysInLibrary,
  MovesNoOutput,
  ForgesOutput,
};

struct ChangedEntry {
  uint64_t position = 0;
  /// Spellings.
  mpz_class honest, second;
};
/// By a table's id, or by an output's position.
using Changes = std::map<uint32_t, std::vector<ChangedEntry>>;

/// A second assignment, which passes every assert.
struct Finding {
  Harm harm = Harm::None;
  /// The program's own hints, and those that are declared in the standard library.
  Changes hints, libraryHints;
  Changes outputs;
};

struct Result {
  /// The most harmful first. Each is the worst that was found for some declaration of a hint.
  std::vector<Finding> findings;
  uint64_t hintEntries = 0;
  /// Those that provably have no other value, on this data.
  uint64_t pinnedEntries = 0;
  /// In which no assert changes, to first order.
  uint64_t freeDirections = 0;
  /// Whether a stage ran out of work before it had tried all that it knows.
  bool wasCutShort = false;
  /// False only for a program without hints that is too large to evaluate.
  bool checkedStatement = true;

  bool fails() const { return !findings.empty() && findings[0].harm > Harm::StaysInLibrary; }
};

/// Of a circuit before any pass. It needs a deep stack. Throws UserError if the statement is false, a hint
/// has no value, or the circuit is too large.
Result audit(const ir::Circuit& circuit, const Options& options);

} // namespace spc::audit
