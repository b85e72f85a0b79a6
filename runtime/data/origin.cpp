#include "runtime/data/origin.h"

#include "runtime/base/text/decode.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/data/matrix_market.h"
#include "runtime/data/readers.h"

#include <fmt/format.h>

namespace spc::data {
namespace {

constexpr std::pair<std::string_view, Format> formatNames[] = {
    {"csv", Format::Csv},   {"tsv", Format::Tsv},          {"text", Format::Text}, {"npy", Format::Npy},
    {"json", Format::Json}, {"mtx", Format::MatrixMarket}, {"wtns", Format::Wtns}, {"graph", Format::Graph}};

void requireNoColumns(const Origin& origin) {
  if (!origin.columns.empty())
    throw UserError("columns can be picked only from CSV, TSV and whitespace-separated text", origin.path);
}

FileShape readTextFormat(const Document& document, const Origin& origin, TableBuilder* builder) {
  Format format = origin.format;
  if (format == Format::Graph)
    return readGraph(document, origin, builder);
  if (format == Format::Detect) {
    Format named = formatOfPath(origin.path);
    std::string_view start = trim(document.text.substr(0, 4096));
    bool opensBracket = start.starts_with('[') || start.starts_with('{');
    if (isMatrixMarket(document.text))
      format = Format::MatrixMarket;
    else
      format = named == Format::Detect && opensBracket ? Format::Json : named;
  }
  if (format != Format::Json && format != Format::MatrixMarket)
    return readDelimited(document, origin, builder);
  requireNoColumns(origin);
  return format == Format::Json ? readJson(document, document.text, builder)
                                : readMatrixMarket(document, builder);
}

FileShape readSource(const Origin& origin, TableBuilder* builder) {
  if (origin.text)
    return readJson({origin.path, *origin.text}, origin.part, builder);
  text::InputFile file(origin.path);
  std::string bytes(npyMagic.size(), '\0');
  bytes.resize(file.read(bytes.data(), bytes.size()));

  bool isWtns = bytes.starts_with(wtnsMagic) && bytes.ends_with('\0');
  Format binary = bytes == npyMagic ? Format::Npy : isWtns ? Format::Wtns : Format::Detect;
  Format claimed =
      origin.format == Format::Detect && binary == Format::Detect ? formatOfPath(origin.path) : origin.format;
  if (claimed == Format::Npy && binary != claimed)
    throw UserError("this is not a NumPy .npy file: it does not start with the format's signature",
                    origin.path);
  if (claimed == Format::Wtns && binary != claimed)
    throw UserError("this is not a Circom .wtns file: it does not start with the format's signature",
                    origin.path);
  if (binary != Format::Detect) {
    if (claimed != Format::Detect && claimed != binary)
      throw UserError("--format names a text format, but the file is .npy or .wtns", origin.path);
    requireNoColumns(origin);
  }

  if (binary == Format::Npy)
    return readNpy(file, builder);
  file.appendRest(bytes, maxDataBytes);
  if (binary == Format::Wtns)
    return readWtns(bytes, origin.path, builder);
  std::string decoded = text::decode(std::move(bytes), origin.path);
  return readTextFormat({origin.path, decoded}, origin, builder);
}

} // namespace

void Document::fail(std::string_view part, const std::string& message, const std::string& help) const {
  UserError error = text::errorAt(path, text, part, message);
  throw UserError(message, error.place, error.detail + help);
}

Format formatNamed(const std::string& name) {
  std::vector<std::string_view> names;
  for (auto [known, format] : formatNames) {
    if (known == name)
      return format;
    names.push_back(known);
  }
  throw UserError(
      fmt::format("unknown format {}: expected one of {}", text::quote(name), fmt::join(names, ", ")));
}

Format formatOfPath(const std::string& path) {
  std::string lower = lowerCase(path);
  for (auto [name, format] : formatNames)
    if (format != Format::Graph && lower.ends_with(fmt::format(".{}", name)))
      return format;
  return Format::Detect;
}

abi::TableData readTable(const Origin& origin, const abi::BaseField& field, const abi::InputSpec& spec) {
  TableBuilder builder(field, spec);
  readSource(origin, &builder);
  return builder.finish();
}

FileShape probeShape(const Origin& origin) {
  FileShape shape = readSource(origin, nullptr);
  if (entryCount(shape.extents) == 0)
    throw UserError("the table is empty: it has " + shape.describe(), origin.path);
  return shape;
}

} // namespace spc::data
