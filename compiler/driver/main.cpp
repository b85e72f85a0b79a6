#include "compiler/driver/commands.h"
#include "runtime/base/host/process.h"

#include <llvm/Support/ErrorHandling.h>

int main(int argc, char** argv) {
  // LLVM throws no exceptions, and by default it aborts.
  llvm::install_bad_alloc_error_handler(
      [](void*, const char*, bool) { spc::host::exitNow("out of memory", spc::host::BadInput); });
  llvm::install_fatal_error_handler(
      [](void*, const char* reason, bool) { spc::host::exitNow(reason, spc::host::OwnBug); });
  spc::driver::Request request;
  return spc::console::runCommandLine(
      "spc compiles sum-product circuits to zero-knowledge provers and verifiers.",
      spc::driver::commands(request), argc, argv);
}
