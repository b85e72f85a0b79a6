#pragma once

#include "runtime/entry/cli/common/executable.h"
#include "runtime/entry/cli/ipcp/verifier/settings.h"

// The commands that need no prover. Their time is polynomial in the program and its public tables.
namespace spc::ipcp {

cli::Verb verifyVerb(Settings& settings);
cli::Verb simulateVerb(Settings& settings);

} // namespace spc::ipcp
