#pragma once

#include "runtime/data/assumptions.h"
#include "runtime/data/format.h"
#include "runtime/data/number.h"

namespace spc::data {

/// Where the entries of one table come from.
struct Origin {
  /// A file, or what to call `text` in messages.
  std::string path;
  /// Null unless `--format` names one.
  const Format* format = nullptr;
  /// Names, or numbers from 1, separated by commas. Empty for all columns.
  std::string columns;
  DecimalMark decimalMark = DecimalMark::Unknown;
  Assumptions assumed;
  /// The table's name, for advice.
  std::string name = "NAME";
  /// If set, no file is read, and the entries are in `part` of this text.
  std::shared_ptr<const std::string> text;
  std::string_view part;

  bool holdsBytes() const { return format != nullptr && format->holdsBytes; }
};

/// Throws a UserError with the file, the place and what was expected. `warn` hears once of each
/// kind of guess.
abi::TableData readTable(const Origin& origin, const abi::BaseField& field, const abi::InputSpec& spec,
                         const WarningSink& warn);

/// The shape alone, for a table of `rank` dimensions. It reads only the header of a file that has one.
FileShape probeShape(const Origin& origin, size_t rank, const WarningSink& warn);

} // namespace spc::data
