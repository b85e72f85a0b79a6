#include "runtime/entry/cli/ipcp/verbs.h"
#include "runtime/entry/cli/ipcp/verifier/describe.h"
#include "runtime/entry/cli/ipcp/verifier/verifier_verbs.h"

int main(int argc, char** argv) {
  spc::ipcp::Settings settings;
  spc::ipcp::ProverSettings prover;
  return spc::cli::runExecutable(spc_image,
                                 {spc::ipcp::evalVerb(), runVerb(settings, prover), oracleVerb(settings),
                                  proveVerb(settings, prover), verifyVerb(settings), simulateVerb(settings)},
                                 argc, argv, spc::ipcp::describe);
}
