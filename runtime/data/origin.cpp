#include "runtime/data/origin.h"

#include "runtime/data/reading.h"

#include <fmt/core.h>

namespace spc::data {
namespace {

/// A signature settles the format, unless the file is wanted for its bytes. After it come `--format`, the
/// text, and the file's name.
const Format& formatOf(Reading& reading) {
  const Origin& origin = reading.origin;
  if (origin.text)
    return *formatNamed("json");
  if (origin.holdsBytes())
    return *origin.format;
  for (const Format& format : formats()) {
    if (format.hasSignature == nullptr || !format.hasSignature(reading.start()))
      continue;
    if (origin.format != nullptr && origin.format != &format)
      throw UserError(
          fmt::format("--format says {}, but this is a .{} file", origin.format->name, format.name),
          origin.path);
    return format;
  }
  const Format* claimed = origin.format != nullptr ? origin.format : formatOfPath(origin.path);
  if (claimed != nullptr && claimed->hasSignature != nullptr)
    throw UserError(
        fmt::format("this is not a .{} file: it does not start with the format's signature", claimed->name),
        origin.path);
  for (const Format& format : formats())
    if (origin.format == nullptr && format.recognises != nullptr && format.recognises(reading.document()))
      return format;
  return claimed != nullptr ? *claimed : formats().front();
}

FileShape readSource(Reading&& reading) {
  const Origin& origin = reading.origin;
  const Format& format = formatOf(reading);
  if (!origin.columns.empty() && !format.hasColumns)
    throw UserError(fmt::format("columns cannot be picked from a file in the format {}", format.name),
                    origin.path);
  return format.read(reading);
}

} // namespace

abi::TableData readTable(const Origin& origin, const abi::BaseField& field, const abi::InputSpec& spec,
                         const WarningSink& warn) {
  TableBuilder builder(field, spec);
  readSource(Reading(origin, spec.shape.size(), &builder, warn));
  return builder.finish(origin.path);
}

FileShape probeShape(const Origin& origin, size_t rank, const WarningSink& warn) {
  FileShape shape = readSource(Reading(origin, rank, nullptr, warn));
  if (entryCount(shape.extents) == 0 && !origin.holdsBytes())
    throw UserError("the table is empty: it has " + shape.describe(), origin.path);
  return shape;
}

} // namespace spc::data
