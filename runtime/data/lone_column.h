#pragma once

#include "runtime/data/reading.h"

namespace spc::data {

/// Whether the commas or spaces that seem to be the `delimiter` of `part` are really inside numbers, as
/// in a column of `52,000`, `52 000` or `12,50`. Where both readings are credible, it warns.
bool isLoneColumn(Reading& reading, std::string_view part, char delimiter);

} // namespace spc::data
