#include "runtime/entry/cli/verifier/verify_verb.h"

#include "runtime/abi/decisions.h"
#include "runtime/abi/logarithm.h"
#include "runtime/argument/verifier/verify.h"
#include "runtime/base/text/file.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace spc::cli {
namespace {

argument::Commitments readCommitments(Session& session) {
  argument::Commitments commitments;
  for (const abi::InputSpec& input : session.interface().inputs) {
    if (input.visibility != abi::Visibility::Committed)
      continue;
    auto binding = session.bindings().find(input.name);
    if (binding == session.bindings().end() || binding->second.origin.text ||
        !binding->second.origin.columns.empty())
      throw UserError(fmt::format("the commitment to '{}' is not given", input.name), {},
                      fmt::format("help: pass {}=STEM.commitment", input.name));
    commitments[input.name] = readCommitment(session, binding->second.origin.path);
  }
  return commitments;
}

Result runVerify(Session& session) {
  constexpr uint64_t maxProofBytes = uint64_t{1} << 32;
  std::string proof;
  session.progress().time(Phase::Load, [&] { proof = text::readFile(session.operands()[0], maxProofBytes); });
  argument::Commitments commitments = readCommitments(session);
  argument::Accepted accepted =
      argument::verify(session.program(), session.loadInputs(Session::Party::Verifier), commitments,
                       host::asBytes(proof), session.progress());
  return resultOfProof("accepted", std::move(accepted.outputs), proof.size(), accepted.securityBits,
                       accepted.proofVersion, accepted.isZeroKnowledge);
}

} // namespace

Verb verifyVerb() {
  return {.name = "verify",
          .summary = "Check a proof against the public inputs, and print its outputs",
          .operand = "PROOF",
          .examples = {"{public} claim.proof", "--inputs public.json claim.proof --json"},
          .run = runVerify};
}

Bytes readCommitment(Session& session, const std::string& path) {
  constexpr uint64_t maxCommitmentBytes = 1 << 20;
  session.files().protect(path);
  std::string bytes = text::readFile(path, maxCommitmentBytes);
  return {bytes.begin(), bytes.end()};
}

Result resultOfProof(std::string status, Outputs outputs, size_t proofBytes, double securityBits,
                     uint32_t proofVersion, bool isZeroKnowledge) {
  return {std::move(status),
          fmt::format("a {}proof of {}, at {} bits of security{}", isZeroKnowledge ? "zero-knowledge " : "",
                      text::describeBytes(proofBytes), abi::formatBits(securityBits),
                      proofVersion == abi::latestProofVersion
                          ? ""
                          : fmt::format(", in proof version {}", proofVersion)),
          std::move(outputs), [=](console::Json& report) {
            report["proof_bytes"] = proofBytes;
            report["security_bits"] = abi::roundedBits(securityBits);
            report["proof_version"] = proofVersion;
          }};
}

} // namespace spc::cli
