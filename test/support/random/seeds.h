#pragma once

#include "test/support/opt/source.h"
#include "test/support/random/random_program.h"

#include <gtest/gtest.h>

#include <cstdlib>

namespace spc::test {

/// Checks `count` random programs. SPC_FIRST_SEED, SPC_SEED_COUNT and SPC_SCALE choose others.
inline void forRandomPrograms(uint64_t count,
                              const std::function<void(const ir::Circuit&, uint64_t seed)>& check) {
  auto setting = [](const char* name, uint64_t usual) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::strtoull(text, nullptr, 10) : usual;
  };
  uint64_t first = setting("SPC_FIRST_SEED", 0), end = first + setting("SPC_SEED_COUNT", count);
  for (uint64_t seed = first; seed < end; ++seed) {
    std::string source = randomProgram(seed, setting("SPC_SCALE", 1));
    SCOPED_TRACE("seed " + std::to_string(seed) + ":\n" + source);
    EXPECT_NO_THROW(check(elaborateSource(source), seed));
  }
}

} // namespace spc::test
