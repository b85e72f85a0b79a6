#pragma once

#include "runtime/entry/cli/common/session.h"
#include "runtime/entry/cli/ipcp/prover_settings.h"
#include "runtime/entry/cli/ipcp/verifier/settings.h"

namespace spc::ipcp {

/// The command `run`: all three parties in one process, once or for many trials.
cli::Result playAll(cli::Session& session, const Settings& settings, const ProverSettings& conduct);

} // namespace spc::ipcp
