#include "runtime/data/assumptions.h"

#include "runtime/base/text/excerpt.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::data {
namespace {

struct Assumption {
  std::string_view word;
  Trait trait;
  bool holds;
  std::string_view effect;
};

constexpr Assumption assumptions[] = {
    {"header", Trait::Header, true, "take the first row as a header"},
    {"no-header", Trait::Header, false, "read the first full row as data"},
    {"index", Trait::Index, true, "take the first column as the rows' labels"},
    {"no-index", Trait::Index, false, "read the first column as data"},
    {"totals", Trait::Totals, true, "leave out rows and columns of totals"},
    {"no-totals", Trait::Totals, false, "read them as data"},
    {"comments", Trait::Comments, true, "leave out rows that start with #, % or //"},
    {"no-comments", Trait::Comments, false, "read them as data"},
    {"gaps", Trait::Gaps, true, "leave out empty rows"},
    {"no-gaps", Trait::Gaps, false, "refuse them as missing values"},
    {"one-column", Trait::OneColumn, true, "read each line as one number"},
    {"several-columns", Trait::OneColumn, false, "split it into cells"},
    {"trailing-delimiter", Trait::TrailingDelimiter, true, "ignore a delimiter that ends a row"},
    {"no-trailing-delimiter", Trait::TrailingDelimiter, false, "refuse it"},
    {"pick-by-name", Trait::PickByName, true, "take a number as a column's name"},
    {"pick-by-position", Trait::PickByName, false, "take it as a position from 1"}};

} // namespace

void Assumptions::add(std::string_view words) {
  for (size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
    end = words.find(',', start);
    std::string_view word = words.substr(start, end - start);
    const Assumption* found = std::ranges::find(assumptions, word, &Assumption::word);
    if (found == std::end(assumptions))
      throw UserError("unknown assumption " + text::quote(word), {}, "note: there are " + listAssumptions());
    if ((*this)[found->trait] == !found->holds)
      throw UserError(fmt::format("--assume is given both '{}' and its opposite", word));
    set(found->trait, found->holds);
  }
}

std::string listAssumptions() {
  std::string list;
  for (const Assumption& assumption : assumptions)
    list.append(list.empty() ? "" : assumption.holds ? ", " : "|").append(assumption.word);
  return list;
}

std::string howToAssume(const std::string& name, Trait trait, bool holds) {
  const Assumption* found = std::ranges::find_if(
      assumptions, [&](const Assumption& one) { return one.trait == trait && one.holds == holds; });
  return fmt::format("--assume {}={} to {}", name, found->word, found->effect);
}

} // namespace spc::data
