#pragma once

#include "runtime/abi/argument_plan.h"
#include "runtime/argument/commitment/published.h"
#include "runtime/argument/sumcheck/transcript.h"
#include "runtime/argument/verifier/verify.h"

namespace spc::argument {

/// The first bytes of every proof of this program.
Bytes proofHeader(const abi::Interface& interface);

/// What the header says, if there is room for one. It only picks the verifier, which then checks the header.
std::optional<uint32_t> proofVersionOf(ByteSpan proof);

/// Refuses a proof of another kind, version or program.
void receiveHeader(Transcript& transcript, const abi::Interface& interface);

/// Absorbs every public input and every published commitment.
void bindStatement(Transcript& transcript, const abi::Interface& interface, const Inputs& inputs,
                   const Commitments& commitments);

/// The plan as the published commitments complete it.
struct Setting {
  abi::ArgumentPlan plan;
  /// By table.
  std::map<abi::TableId, Commitment> published;
  double securityBits = 0;
};

/// Throws UserError for a commitment that is missing or does not suit the program.
Setting settingOf(const Program& program, const Commitments& commitments);

} // namespace spc::argument
