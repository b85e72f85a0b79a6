#pragma once

#include "runtime/entry/cli/common/executable.h"

namespace spc::cli {

Verb verifyVerb();

/// The contents of a `.commitment` file.
Bytes readCommitment(Session& session, const std::string& path);

Result resultOfProof(std::string status, Outputs outputs, size_t proofBytes, double securityBits,
                     uint32_t proofVersion, bool isZeroKnowledge);

} // namespace spc::cli
