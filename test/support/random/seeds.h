#pragma once

#include "test/support/opt/source.h"
#include "test/support/random/random_program.h"

#include <gtest/gtest.h>

#include <cstdlib>

namespace spc::test {

inline uint64_t seedSetting(const char* name, uint64_t usual) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::strtoull(text, nullptr, 10) : usual;
}

/// Visits `count` seeds. SPC_FIRST_SEED and SPC_SEED_COUNT choose others.
inline void forSeeds(uint64_t count, const std::function<void(uint64_t seed)>& visit) {
  uint64_t first = seedSetting("SPC_FIRST_SEED", 0), end = first + seedSetting("SPC_SEED_COUNT", count);
  for (uint64_t seed = first; seed < end; ++seed)
    visit(seed);
}

/// Checks `count` random programs. SPC_SCALE multiplies their sizes.
inline void forRandomPrograms(uint64_t count,
                              const std::function<void(const ir::Circuit&, uint64_t seed)>& check) {
  forSeeds(count, [&](uint64_t seed) {
    std::string source = randomProgram(seed, seedSetting("SPC_SCALE", 1));
    SCOPED_TRACE("seed " + std::to_string(seed) + ":\n" + source);
    EXPECT_NO_THROW(check(elaborateSource(source), seed));
  });
}

} // namespace spc::test
