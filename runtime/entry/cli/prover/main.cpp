#include "runtime/entry/cli/common/eval_verb.h"
#include "runtime/entry/cli/prover/prover_verbs.h"
#include "runtime/entry/cli/verifier/verify_verb.h"

int main(int argc, char** argv) {
  using namespace spc::cli;
  ProverVerbs prover;
  return runExecutable(spc_image, {evalVerb(), prover.prove(), verifyVerb(), prover.run(), prover.commit()},
                       argc, argv);
}
