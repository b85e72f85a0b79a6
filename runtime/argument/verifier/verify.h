#pragma once

#include "runtime/core/tables/program.h"

namespace spc::argument {

/// The contents of each committed table's `.commitment` file, by the table's name.
using Commitments = std::map<std::string, Bytes>;

struct Accepted {
  Outputs outputs;
  /// A published commitment can put this below the program's level, but never below `--security`.
  double securityBits = 0;
  /// Of the proof, which may be older than the program.
  uint32_t proofVersion = 0;
  bool isZeroKnowledge = false;
};

/// Checks a proof of any version that the build has. Throws Rejection, or UserError for a commitment that is
/// malformed or does not suit the program.
Accepted verify(const Program& program, Inputs publicInputs, const Commitments& commitments, ByteSpan proof,
                Progress& progress);

class Transcript;
/// The same on a transcript that holds the proof. Tests give one that has an interactive verifier's
/// coins, or that lists every check that fails.
Accepted verify(const Program& program, Inputs publicInputs, const Commitments& commitments,
                Transcript& transcript, Progress& progress);

} // namespace spc::argument
