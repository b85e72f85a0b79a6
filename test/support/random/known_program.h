#pragma once

#include "test/support/random/known_table.h"

#include <map>

namespace spc::test {

/// A program on views of its tables, with inputs and the right result. Its asserts hold.
struct KnownProgram {
  std::string source;
  /// Row-major entries by name.
  std::map<std::string, Numbers> inputs, outputs;
  /// Whether a hint must stop with a fault, so that there are no outputs.
  bool faults = false;
};

/// It depends only on the seed. It shows views, asserts on them, searches and indexes them in hints, and
/// passes them to the standard library.
KnownProgram knownProgram(uint64_t seed);

} // namespace spc::test
