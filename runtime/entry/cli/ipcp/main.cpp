#include "runtime/entry/cli/common/eval_verb.h"
#include "runtime/entry/cli/ipcp/verbs.h"

int main(int argc, char** argv) {
  spc::ipcp::Verbs verbs;
  return spc::cli::runExecutable(
      spc_image,
      {spc::cli::evalVerb(), verbs.run(), verbs.oracle(), verbs.prove(), verbs.verify(), verbs.simulate()},
      argc, argv);
}
