#pragma once

#include "runtime/abi/image.h"
#include "runtime/abi/interface.h"

namespace spc::abi {

/// The files from which an executable was built, which it refuses to overwrite. They are no part of what is
/// proved, and a library has none. An executable holds them serialised, as the Blob `spc_build_inputs`.
struct BuildInputs {
  /// Absolute, with no links.
  std::vector<std::string> paths;
  SPC_MEMBERS(paths)
};

} // namespace spc::abi
