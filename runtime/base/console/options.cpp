#include "runtime/base/console/command.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/literals.h"

#include <fmt/format.h>

#include <algorithm>

namespace spc::console {

Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Option flagOption(std::string names, bool& target, std::string help) {
  return {std::move(names), "", std::move(help), [&target](const std::string&) { target = true; }};
}

Option textOption(std::string names, std::string value, std::string& target, std::string help) {
  Option option{std::move(names), std::move(value), std::move(help)};
  option.take = [&target, name = option.lastName()](const std::string& word) {
    if (word.empty())
      throw UserError(name + " needs a value, but it is empty");
    target = word;
  };
  return option;
}

Option listOption(std::string names, std::string value, Words& target, std::string help) {
  return {std::move(names), std::move(value), std::move(help),
          [&target](const std::string& word) { target.push_back(word); }, true};
}

Option numberOption(std::string names, std::string value, uint64_t least, uint64_t most,
                    std::function<void(uint64_t)> take, std::string help) {
  Option option{std::move(names), std::move(value), std::move(help)};
  option.take = [=, take = std::move(take), name = option.lastName()](const std::string& word) {
    auto number = text::parseCount(word);
    if (!number || *number < least || *number > most)
      throw UserError(
          fmt::format("{} takes a number from {} to {}, not {}", name, least, most, text::quote(word)));
    take(*number);
  };
  return option;
}

Option choiceOption(std::string names, const Words& choices, std::function<void(size_t)> take,
                    std::string help) {
  Option option{std::move(names), fmt::format("{}", fmt::join(choices, "|")), std::move(help)};
  option.take = [=, take = std::move(take), name = option.lastName()](const std::string& word) {
    auto found = std::ranges::find(choices, word);
    if (found == choices.end())
      throw UserError(
          fmt::format("{} takes one of {}, not {}", name, fmt::join(choices, ", "), text::quote(word)));
    take(found - choices.begin());
  };
  return option;
}

} // namespace spc::console
