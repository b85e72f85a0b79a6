#pragma once

#include "runtime/data/document.h"
#include "runtime/data/shape.h"

namespace spc::data {

class OutputTable;
class Reading;
class Writer;

/// A row of the table of data formats, which is in format.cpp.
struct Format {
  /// For `--format`.
  std::string_view name;
  /// Of a file's name, in small letters.
  std::vector<std::string_view> endings;
  /// Set for a binary format, whose files all start with a signature. It sees `Reading::start()`.
  bool (*hasSignature)(std::string_view start) = nullptr;
  /// Set for a text format that its content gives away.
  bool (*recognises)(const Document& document) = nullptr;
  /// Returns the shape that it finds. Given a builder, it checks that shape against the builder's and
  /// stores the entries. Given none, it is the shape probe, and reads no more than it must.
  FileShape (*read)(Reading& reading) = nullptr;
  /// Whether `FILE:COLUMNS` picks from it.
  bool hasColumns = false;
  /// Null if it cannot be written. `path` is for messages.
  void (*write)(Writer& out, const OutputTable& output, const std::string& path) = nullptr;
  size_t mostDimensionsWritten = SIZE_MAX;
  /// Its files are a run of bytes, which may be empty or look like another format. The shape found is their
  /// count.
  bool holdsBytes = false;
};

/// The first is for files that nothing else claims.
std::span<const Format> formats();

/// By its name for `--format`. Throws UserError.
const Format* formatNamed(const std::string& name);
/// What the ending of a file's name says, or null.
const Format* formatOfPath(const std::string& path);

/// Whether the ending is that of a well-known format which is not in the table, such as `.xlsx`.
bool hasForeignEnding(const std::string& path);

enum class Access { Read, Write };
/// As `csv, tsv or json`.
std::string listFormats(Access access);

} // namespace spc::data
