#include "runtime/data/names.h"

#include "runtime/base/text/excerpt.h"

#include <fmt/format.h>

#include <algorithm>

namespace spc::data {
namespace {

std::string howToGive(const abi::InputSpec& input) {
  if (input.shape.empty())
    return fmt::format("help: pass {}=VALUE{}", input.name,
                       input.range ? ", an integer in " + input.range->toString() : "");
  return fmt::format("help: pass {}=FILE, a table of shape {}{}", input.name, toString(input.shape),
                     input.range ? " with integers in " + input.range->toString() : "");
}

/// An input of no rows is not among a program's tables, but its empty file may still be given.
bool hasNoBytes(const Origin& origin) {
  return origin.holdsBytes() && probeShape(origin, 1, [](const Warning&) {}).extents[0] == 0;
}

} // namespace

size_t requireName(const std::string& name, const std::vector<std::string>& known, const char* kind,
                   const std::string& place) {
  if (auto found = std::ranges::find(known, name); found != known.end())
    return found - known.begin();
  std::string near = text::closestName(name, known);
  throw UserError(fmt::format("the program has no {} named {}{}", kind, text::quote(name),
                              near.empty() ? "" : "; did you mean '" + near + "'?"),
                  place, known.empty() ? "" : fmt::format("note: it has {}", fmt::join(known, ", ")));
}

void requireKnown(const Bindings& bindings, const std::vector<std::string>& known) {
  for (const auto& [name, binding] : bindings)
    if (std::ranges::count(known, name) == 0 && !hasNoBytes(binding.origin))
      requireName(name, known, "input or output", binding.isMember ? binding.origin.path : "");
}

const Binding& requireBinding(const Bindings& bindings, const abi::InputSpec& input) {
  auto binding = bindings.find(input.name);
  if (binding == bindings.end())
    throw UserError(fmt::format("'{}' is not given", input.name), {}, howToGive(input));
  return binding->second;
}

} // namespace spc::data
