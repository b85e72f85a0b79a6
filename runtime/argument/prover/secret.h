#pragma once

#include "runtime/base/support/sha256.h"

namespace spc::argument {

/// What opens a published commitment: the key of its blinders and salts, and the commitment itself.
struct Secret {
  Digest key{};
  Bytes commitment;

  Bytes encode() const;
  /// Throws UserError.
  static Secret decode(ByteSpan bytes, const std::string& name);
};

} // namespace spc::argument
