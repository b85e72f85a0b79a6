#pragma once

#include <cstdint>
#include <string>

namespace spc::test {

/// The source of a program over binary(1) with private tables, whose statement is true for any inputs. Its
/// tables have some thousands of entries, and it reads them in all the ways that hash functions do, and more.
std::string randomBitProgram(uint64_t seed);

} // namespace spc::test
