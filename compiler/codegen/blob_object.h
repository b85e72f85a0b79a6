#pragma once

#include "compiler/codegen/codegen.h"

namespace spc::codegen {

/// An object file that defines `options.symbol` as an abi::Blob of these bytes.
std::string generateBlobObject(const Bytes& bytes, const Options& options);

} // namespace spc::codegen
