#pragma once

#include "compiler/driver/installation.h"
#include "compiler/driver/pipeline.h"
#include "runtime/abi/build_inputs.h"

namespace spc::driver {

struct SharedLibrary {
  /// The name by which programs will look for it.
  std::string fileName;
  /// Each symbol that it exports, with the runtime's function behind it. All are C identifiers.
  std::map<std::string, std::string> exports;
};

/// The program's files, the compiler, and the runtime if one is linked.
abi::BuildInputs buildInputs(const Product& product, const Runtime& runtime = {});

// Each gives the bytes of a file. No shell runs, and the linker is given no user's path. They throw UserError
// if it fails.
std::string linkExecutable(const Product& product, const BuildOptions& options, const Runtime& runtime);
std::string linkLibrary(const Product& product, const Runtime& runtime, const SharedLibrary& library);

} // namespace spc::driver
