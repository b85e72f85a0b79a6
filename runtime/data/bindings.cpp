#include "runtime/data/bindings.h"

#include "runtime/base/text/decode.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/data/readers.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

namespace spc::data {
namespace {

bool pathExists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

Origin sourceOfText(std::string name, std::string text) {
  Origin origin{.path = std::move(name), .text = std::make_shared<const std::string>(std::move(text))};
  origin.part = *origin.text;
  return origin;
}

Origin sourceOfAssignment(const std::string& name, const std::string& value) {
  if (value.empty())
    throw UserError(fmt::format("expected a file or a value after '{}='", name));
  // As a JSON string, a number may take any form that a cell may.
  if (parseNumber(value, DecimalMark::Unknown).kind != Number::Kind::Invalid)
    return sourceOfText("<" + name + ">", '"' + value + '"');
  if (pathExists(value))
    return {.path = value};
  if (value.starts_with('['))
    return sourceOfText("<" + name + ">", value);
  // Both a path and a column's name may hold colons.
  size_t split = value.rfind(':');
  for (size_t colon = split; colon != std::string::npos && colon > 0; colon = value.rfind(':', colon - 1))
    if (pathExists(value.substr(0, colon))) {
      split = colon;
      break;
    }
  if (split == std::string::npos || split == 0 || split + 1 == value.size())
    return {.path = value};
  return {.path = value.substr(0, split), .columns = value.substr(split + 1)};
}

void bindMembers(const std::string& path, Bindings& bindings) {
  Origin file = sourceOfText(path, text::readText(path, maxDataBytes));
  Document document{path, *file.text};
  for (auto& [name, part] : jsonMembers(document)) {
    file.part = part;
    if (auto [other, isNew] = bindings.emplace(name, Binding{file, true}); !isNew)
      document.fail(part.substr(0, 1),
                    fmt::format("{} is also given in {}", text::quote(name), other->second.origin.path));
  }
}

} // namespace

bool isAssignment(std::string_view word) {
  size_t equals = word.find('=');
  auto isNameByte = [](uint8_t c) { return std::isalnum(c) != 0 || c == '_' || c >= 0x80; };
  return equals != std::string_view::npos && equals > 0 &&
         std::ranges::all_of(word.substr(0, equals), isNameByte);
}

std::pair<std::string, std::string> splitAssignment(const std::string& word, std::string_view usage) {
  if (!isAssignment(word))
    throw UserError(fmt::format("expected {}, but found {}", usage, text::quote(word)));
  size_t equals = word.find('=');
  return {word.substr(0, equals), word.substr(equals + 1)};
}

Bindings bind(const DataArguments& arguments) {
  Bindings bindings;
  for (const std::string& path : arguments.inputFiles)
    bindMembers(path, bindings);
  for (const std::string& word : arguments.assignments) {
    auto [name, value] = splitAssignment(word, "NAME=FILE or NAME=VALUE");
    if (auto earlier = bindings.find(name); earlier != bindings.end() && !earlier->second.isMember)
      throw UserError(text::quote(name) + " is given twice");
    bindings[name] = {sourceOfAssignment(name, value)};
  }
  for (auto& [name, binding] : bindings) {
    binding.origin.name = name;
    binding.origin.decimalMark = arguments.decimalMark;
  }
  auto fileOf = [&](const std::string& name, std::string_view option) -> Origin& {
    auto binding = bindings.find(name);
    if (binding == bindings.end() || binding->second.origin.text)
      throw UserError(fmt::format("{1} names '{0}', but no {0}=FILE is given", name, option));
    return binding->second.origin;
  };
  for (const std::string& word : arguments.formats) {
    auto [name, format] = splitAssignment(word, "--format NAME=FORMAT");
    fileOf(name, "--format").format = formatNamed(format);
  }
  for (const std::string& word : arguments.assumptions) {
    auto [name, words] = splitAssignment(word, "--assume NAME=WORD");
    fileOf(name, "--assume").assumed.add(words);
  }
  return bindings;
}

} // namespace spc::data
