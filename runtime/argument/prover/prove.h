#pragma once

#include "runtime/core/tables/program.h"

namespace spc::argument {

/// A committed table's secret, as the prover needs it.
struct Opening {
  /// What `commit` returned as `secret`.
  Bytes secret;
  /// Records durably that `columns` more columns are revealed, or throws UserError if that would
  /// exceed `budget`. It is called once the data is known to match, before the proof is returned.
  std::function<void(uint64_t columns, uint64_t budget)> spend;
};
using Openings = std::map<std::string, Opening>;

struct Proved {
  Bytes proof;
  Outputs outputs;
  double securityBits = 0;
};

/// Sees the outputs as soon as they are known, and may throw to stop the proof before an opening is spent.
using OutputCheck = std::function<void(const Outputs&)>;

/// Throws FalseStatement or UserError.
Proved prove(const Program& program, Inputs inputs, const Openings& openings, Progress& progress,
             const OutputCheck& checkOutputs = {});

class Conduct;
Proved prove(const Program& program, Inputs inputs, const Openings& openings, Progress& progress,
             Conduct& conduct);

struct Published {
  Bytes commitment;
  Bytes secret;
};

/// Commits to the `committed` input `name`, for `openings` proofs.
Published commit(const Program& program, const std::string& name, abi::TableData data, uint64_t openings);

} // namespace spc::argument
