#pragma once

#include "runtime/base/text/file.h"
#include "runtime/data/origin.h"
#include "runtime/data/table_builder.h"

#include <bitset>

namespace spc::data {

/// The most bytes of a data file that are held in memory. A .npy file is streamed, and has no limit.
constexpr uint64_t maxDataBytes = uint64_t{1} << 32;

/// One pass over the data of one table: what a format's reader is given. A reader takes the content
/// through just one of `file`, `bytes` and `document`.
class Reading {
public:
  /// How much of a file is read to find its format.
  static constexpr size_t startBytes = 6;

  Reading(const Origin& origin, size_t rank, TableBuilder* builder, const WarningSink& sink);

  std::string_view start() const { return start_; }
  /// It stands after `start`.
  text::InputFile& file() { return *file_; }
  std::string_view bytes();
  const Document& document();

  /// `part` is a view into the document.
  void warn(std::string_view part, const std::string& message, const std::string& help);
  /// Warns that a trait was guessed, and says how to settle it. It is silent once the trait is settled,
  /// and after the first time.
  void doubt(Trait trait, std::string_view part, std::string_view message);
  bool hasDoubted(Trait trait) const { return doubted_[static_cast<size_t>(trait)]; }
  std::string howTo(Trait trait, bool holds) const { return howToAssume(origin.name, trait, holds); }
  /// A line of help that shows both ways.
  std::string howToSettle(Trait trait) const;

  const Origin& origin;
  /// The origin's, to which a reader may add.
  Assumptions assumed;
  /// The number of dimensions of the table that is wanted.
  const size_t rank;
  /// Null when only the shape is wanted.
  TableBuilder* const builder;

private:
  const WarningSink& sink_;
  std::bitset<static_cast<size_t>(Trait::Count)> doubted_;
  std::optional<text::InputFile> file_;
  std::string start_, content_;
  std::optional<Document> document_;
};

} // namespace spc::data
