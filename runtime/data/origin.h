#pragma once

#include "runtime/data/number.h"
#include "runtime/data/shape.h"

namespace spc::data {

enum class Format { Detect, Csv, Tsv, Text, Npy, Json, MatrixMarket, Wtns, Graph };

/// By its name for `--format`. Throws UserError.
Format formatNamed(const std::string& name);
/// What the ending of a file's name says, or Detect.
Format formatOfPath(const std::string& path);

/// Where the entries of one table come from.
struct Origin {
  /// A file, or what to call `text` in messages.
  std::string path;
  Format format = Format::Detect;
  /// Names, or numbers from 1, separated by commas. Empty for all columns.
  std::string columns;
  DecimalMark decimalMark = DecimalMark::Unknown;
  /// If set, no file is read, and the entries are in `part` of this text.
  std::shared_ptr<const std::string> text;
  std::string_view part;
};

/// Throws a UserError with the file, the place and what was expected.
abi::TableData readTable(const Origin& origin, const abi::BaseField& field, const abi::InputSpec& spec);

/// The shape alone. It reads only the header of a file that has one.
FileShape probeShape(const Origin& origin);

} // namespace spc::data
