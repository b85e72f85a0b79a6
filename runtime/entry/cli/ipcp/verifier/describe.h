#pragma once

#include "runtime/entry/cli/common/info.h"
#include "runtime/entry/cli/common/session.h"

namespace spc::ipcp {

/// What `info` adds for someone who writes a party of their own: the hello, the encoding, and the shape of
/// every sumcheck and oracle.
cli::MoreInfo describe(cli::Session& session);

} // namespace spc::ipcp
