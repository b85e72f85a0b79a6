#pragma once

#include "runtime/entry/cli/common/executable.h"
#include "runtime/entry/cli/ipcp/prover_settings.h"
#include "runtime/entry/cli/ipcp/verifier/settings.h"

// The commands of an `ipcp` executable that --verifier-only leaves out.
namespace spc::ipcp {

cli::Verb evalVerb();
cli::Verb runVerb(Settings& settings, ProverSettings& prover);
cli::Verb oracleVerb(Settings& settings);
cli::Verb proveVerb(Settings& settings, ProverSettings& prover);

} // namespace spc::ipcp
