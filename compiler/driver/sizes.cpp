#include "compiler/driver/sizes.h"

#include "compiler/driver/subprocess.h"
#include "runtime/base/console/command.h"
#include "runtime/base/text/literals.h"
#include "runtime/data/reading.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace spc::driver {
namespace {

/// Returns whether it changed `path`.
bool makeRereadable(std::string& path) {
  std::error_code absent;
  if (!std::filesystem::is_other(path, absent))
    return false;
  path = pathInMemory(text::readFile(path, data::maxDataBytes));
  return true;
}

/// The extents of as many leading dimensions as the file shows, of a table that has `rank`.
abi::Shape leadingExtents(const elaborate::DeclaredInput& input, const data::FileShape& found,
                          const std::string& path) {
  size_t rank = input.dimensionParams.size();
  abi::Shape extents = found.extents;
  while (extents.size() > rank) {
    auto one = std::find(extents.rbegin(), extents.rend(), 1);
    if (one == extents.rend())
      throw UserError(fmt::format("expected {} dimension{} for '{}', but found {}", rank,
                                  rank == 1 ? "" : "s", input.name, found.describe()),
                      path, found.help);
    extents.erase(one.base() - 1);
  }
  if (extents.size() == rank)
    return extents;
  // Each row then holds all that has one first index.
  return found.isGrid ? abi::Shape{extents[0]} : abi::Shape{};
}

/// A run of bytes has no shape, so it shows the extents only if just one of them is open.
abi::Shape extentsOfBytes(const elaborate::DeclaredInput& input, const data::Origin& origin,
                          const Defines& defines) {
  abi::Shape extents = input.dimensionSizes;
  for (size_t axis = 0; axis < extents.size(); ++axis)
    if (auto defined = defines.find(input.dimensionParams[axis]); defined != defines.end())
      extents[axis] = text::parseCount(defined->second).value_or(0);
  if (std::ranges::count(extents, 0) != 1)
    return {};
  uint64_t& open = *std::ranges::find(extents, 0);
  open = 1;
  uint64_t bytes = data::probeShape(origin, 1, [](const data::Warning&) {}).extents[0];
  uint64_t entries = input.holdsBits ? 8 * bytes : bytes, step = data::entryCount(extents);
  if (entries % step != 0)
    throw UserError(fmt::format("expected a multiple of {} {} for '{}', but found {}", step,
                                input.holdsBits ? "bits" : "bytes", input.name, entries),
                    origin.path);
  open = entries / step;
  return extents;
}

/// The executable reads the file again and warns then. Only when it will not run are warnings printed here.
abi::Shape probeExtents(const elaborate::DeclaredInput& input, const data::Origin& origin) {
  std::string warnings;
  data::WarningSink collect = [&](const data::Warning& warning) { warnings += warning.render(); };
  try {
    return leadingExtents(input, data::probeShape(origin, input.dimensionParams.size(), collect),
                          origin.path);
  } catch (const UserError&) {
    console::printError(warnings);
    throw;
  }
}

/// A `--format` for a name that is given no file may be meant for `--out`, which the executable checks.
data::DataArguments withoutOutputFormats(data::DataArguments data) {
  std::erase_if(data.formats, [&](const std::string& format) {
    std::string prefix = format.substr(0, format.find('=') + 1);
    return std::ranges::none_of(data.assignments,
                                [&](const std::string& word) { return word.starts_with(prefix); });
  });
  return data;
}

} // namespace

void addSizesFromData(const std::vector<elaborate::DeclaredInput>& inputs, data::DataArguments& data,
                      Defines& defines) {
  auto isOpen = [given = defines](const std::string& param) {
    return !param.empty() && !given.contains(param);
  };
  auto hasOpenSize = [&](const elaborate::DeclaredInput& input) {
    return std::ranges::any_of(input.dimensionParams, isOpen);
  };
  if (std::ranges::none_of(inputs, hasOpenSize))
    return;
  std::ranges::for_each(data.inputFiles, makeRereadable);
  data::Bindings bindings = data::bind(withoutOutputFormats(data));
  std::map<std::string, std::string> setBy;
  for (const elaborate::DeclaredInput& input : inputs) {
    if (!hasOpenSize(input) || !bindings.contains(input.name))
      continue;
    data::Origin& origin = bindings.at(input.name).origin;
    if (!origin.text && makeRereadable(origin.path))
      std::ranges::replace_if(
          data.assignments, [&](const std::string& word) { return word.starts_with(input.name + "="); },
          fmt::format("{}={}{}{}", input.name, origin.path, origin.columns.empty() ? "" : ":",
                      origin.columns));
    abi::Shape extents =
        origin.holdsBytes() ? extentsOfBytes(input, origin, defines) : probeExtents(input, origin);
    for (size_t axis = 0; axis < extents.size(); ++axis) {
      const std::string& param = input.dimensionParams[axis];
      if (!isOpen(param))
        continue;
      std::string size = std::to_string(extents[axis]);
      setBy.emplace(param, input.name);
      if (const std::string& earlier = defines.emplace(param, size).first->second; earlier != size)
        throw UserError(fmt::format("dimension {} of '{}' is {} here, but the data for '{}' has set {} to {}",
                                    axis + 1, input.name, size, setBy[param], param, earlier),
                        origin.path);
    }
  }
}

} // namespace spc::driver
