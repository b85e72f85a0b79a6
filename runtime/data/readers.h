#pragma once

#include "runtime/base/text/file.h"
#include "runtime/data/origin.h"
#include "runtime/data/table_builder.h"

#include <functional>

// One reader for each format. Each returns the shape that it finds. Given a builder, it also checks
// that shape against the builder's and stores the entries.
namespace spc::data {

/// The most bytes of a data file that are held in memory. A .npy file is streamed, and has no limit.
constexpr uint64_t maxDataBytes = uint64_t{1} << 32;

constexpr std::string_view npyMagic = "\x93NUMPY", wtnsMagic = "wtns";

/// Decoded text, with the name of its file.
struct Document {
  const std::string& path;
  std::string_view text;

  /// `part` is a view into the text.
  [[noreturn]] void fail(std::string_view part, const std::string& message,
                         const std::string& help = {}) const;
};

FileShape readDelimited(const Document& document, const Origin& origin, TableBuilder* builder);
/// `part` is the view into the document that holds the value.
FileShape readJson(const Document& document, std::string_view part, TableBuilder* builder);
FileShape readMatrixMarket(const Document& document, TableBuilder* builder);
FileShape readGraph(const Document& document, const Origin& origin, TableBuilder* builder);
/// `file` stands after the magic string.
FileShape readNpy(text::InputFile& file, TableBuilder* builder);
FileShape readWtns(std::string_view bytes, const std::string& path, TableBuilder* builder);

/// The members of a document that is one JSON object: each name with the view that holds its value.
std::vector<std::pair<std::string, std::string_view>> jsonMembers(const Document& document);

} // namespace spc::data
