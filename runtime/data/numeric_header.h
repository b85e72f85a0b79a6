#pragma once

#include "runtime/data/sample.h"

namespace spc::data {

/// From 1900 to 2100.
bool isYear(std::string_view cell);

enum class HeaderOdds { None, Possible, Likely, Certain };

/// Whether the first of `rows`, which holds numbers, names the columns of the others: as years do, and
/// the `0,1,2` that pandas writes for columns without names.
HeaderOdds oddsOfNumericHeader(std::span<const Row> rows);

} // namespace spc::data
