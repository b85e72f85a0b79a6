#pragma once

#include "compiler/plan/protocol/soundness.h"
#include "runtime/abi/interface.h"
#include "runtime/abi/word_field.h"

// Everything in this folder decides what a verifier checks. The digest covers it, so once a version is
// released no constant or rule here may change without a decision in runtime/abi/decisions.h. Nothing here
// can see the schedule.
namespace spc::plan {

enum class ZeroKnowledge { Auto, On, Off };

struct Options {
  ZeroKnowledge zeroKnowledge = ZeroKnowledge::Auto;
  unsigned securityBits = 100;
  /// Zero for the least degree that reaches the level.
  unsigned extension = 0;
  abi::ProofVersion version;
  abi::Favour favour = abi::Favour::Speed;
  /// Tests take a word field that is small enough to count in, or with zero none.
  unsigned mostWordBits = abi::mostWordFieldBits;
};

struct Protocol {
  /// With the extension, the level and the digest.
  abi::Interface interface;
  /// With the openings, the pad and the hash chain.
  Walk walk;
  std::vector<ErrorTerm> terms;
};

/// The field in which the argument runs, with the degree 1: the circuit's own, or its word field.
abi::FieldSpec wordsOf(const ir::Circuit& circuit, const Options& options);

/// Throws ir::CircuitError, or UserError when the options cannot be met.
Protocol planProtocol(const ir::Circuit& circuit, const CircuitForms& forms, const Options& options,
                      FunctionSet& functions);

/// With the inputs and the outputs filled in.
abi::Interface interfaceOf(const ir::Circuit& circuit);

/// The largest degree that an extension of the field may have. Throws UserError if `asked` is larger.
unsigned mostExtension(const abi::BaseField& field, unsigned asked);

} // namespace spc::plan
