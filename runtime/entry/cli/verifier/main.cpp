#include "runtime/entry/cli/verifier/verify_verb.h"

int main(int argc, char** argv) {
  return spc::cli::runExecutable(spc_image, {spc::cli::verifyVerb()}, argc, argv);
}
