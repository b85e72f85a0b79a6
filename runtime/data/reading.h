#pragma once

#include "runtime/base/text/file.h"
#include "runtime/data/origin.h"
#include "runtime/data/table_builder.h"

namespace spc::data {

/// The most bytes of a data file that are held in memory. A .npy file is streamed, and has no limit.
constexpr uint64_t maxDataBytes = uint64_t{1} << 32;

/// One pass over the data of one table: what a format's reader is given. A reader takes the content
/// through just one of `file`, `bytes` and `document`.
class Reading {
public:
  /// How much of a file is read to find its format.
  static constexpr size_t startBytes = 6;

  Reading(const Origin& origin, TableBuilder* builder);

  std::string_view start() const { return start_; }
  /// It stands after `start`.
  text::InputFile& file() { return *file_; }
  std::string_view bytes();
  const Document& document();

  const Origin& origin;
  /// Null when only the shape is wanted.
  TableBuilder* const builder;

private:
  std::optional<text::InputFile> file_;
  std::string start_, content_;
  std::optional<Document> document_;
};

} // namespace spc::data
