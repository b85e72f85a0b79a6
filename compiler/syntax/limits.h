#pragma once

#include <cstdint>

// What the front end refuses, so that no source can exhaust time, memory or the stack.
namespace spc::limits {

constexpr uint64_t sourceBytes = uint64_t{2} << 20;
constexpr uint64_t loadedBytes = uint64_t{128} << 20;
/// Of brackets, blocks and prefix operators in source; of lists and records; of imports.
constexpr unsigned nesting = 500;
/// Of an expression, as written or as built up at compile time.
constexpr unsigned expressionDepth = 10'000;
constexpr unsigned callDepth = 5'000;
/// Of calls, blocks and expressions under evaluation, all together.
constexpr unsigned evaluationDepth = 50'000;
constexpr uint64_t steps = 100'000'000;
/// Of a compile-time numerator or denominator.
constexpr unsigned integerBits = 65'536;
/// Of the magnitudes in a type.
constexpr unsigned typeBits = 16'384;
/// Of a list or a string.
constexpr uint64_t listLength = uint64_t{1} << 24;
/// In proof version 1, of a list that a variable indexes, unless it holds only constants.
constexpr uint64_t choices = 1'024;
/// The bits that index a dimension, a dense input, a witness, a challenge or a hint.
constexpr unsigned storedTableBits = 40;
/// The bits that index a leaf, a vertex or a sparse input, which need not be held in memory.
constexpr unsigned tableBits = 62;
/// Of a table or a binder. A dimension `H^m` counts as m.
constexpr unsigned axes = 128;
constexpr unsigned reportedErrors = 20;

/// The stack that the front end needs to reach these limits.
constexpr uint64_t stackBytes = uint64_t{512} << 20;

} // namespace spc::limits
