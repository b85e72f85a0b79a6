#include "runtime/entry/cli/ipcp/verifier/describe.h"
#include "runtime/entry/cli/ipcp/verifier/verifier_verbs.h"

int main(int argc, char** argv) {
  spc::ipcp::Settings settings;
  return spc::cli::runExecutable(spc_image, {verifyVerb(settings), simulateVerb(settings)}, argc, argv,
                                 spc::ipcp::describe);
}
