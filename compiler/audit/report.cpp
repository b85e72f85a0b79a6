#include "compiler/audit/report.h"

#include "compiler/gates/falsehood.h"
#include "runtime/base/console/json.h"
#include "runtime/base/text/excerpt.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <span>

namespace spc::audit {
namespace {

/// A hint or an output that a finding changes.
struct Moved {
  std::string name, place;
  std::vector<uint64_t> shape;
  const std::vector<ChangedEntry>& entries;
  std::function<std::string(const mpz_class&)> show;
};

/// The program's own come first.
std::vector<Moved> movedHints(const ir::Circuit& circuit, const Finding& finding) {
  std::vector<Moved> moved;
  for (const Changes* hints : {&finding.hints, &finding.libraryHints})
    for (const auto& [id, entries] : *hints) {
      const ir::Definition& hint = circuit.tables[id];
      moved.push_back(
          {hint.name, gates::placeOf(hint.location), gates::shapeOf(hint), entries,
           [&](const mpz_class& value) { return gates::showElement(circuit.field, value, hint.range); }});
    }
  return moved;
}

std::vector<Moved> movedOutputs(const ir::Circuit& circuit, const Finding& finding) {
  std::vector<Moved> moved;
  for (const auto& [index, entries] : finding.outputs) {
    const ir::Output& output = circuit.outputs[index];
    // As a verifier would print it.
    auto show = [&](const mpz_class& value) {
      return output.range ? gates::showElement(circuit.field, value, output.range)
                          : (output.isSigned ? circuit.field.toSigned(value) : value).get_str();
    };
    moved.push_back({output.name, {}, output.shape, entries, show});
  }
  return moved;
}

std::string plural(uint64_t count, const char* one, const char* many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

/// `the hint 'a'`, or `the hints 'a', 'b' and 'c'`.
std::string listNames(const char* kind, std::span<const Moved> tables) {
  std::vector<std::string> names;
  for (const Moved& table : tables)
    if (std::string name = "'" + table.name + "'"; std::ranges::count(names, name) == 0)
      names.push_back(name);
  if (names.size() == 1)
    return fmt::format("the {} {}", kind, names[0]);
  return fmt::format("the {}s {} and {}", kind, fmt::join(names.begin(), names.end() - 1, ", "),
                     names.back());
}

std::string listEntries(const char* kind, const std::vector<Moved>& tables) {
  constexpr size_t mostTables = 12, mostEntries = 6;
  std::string text;
  for (size_t at = 0; at < std::min(tables.size(), mostTables); ++at) {
    const Moved& table = tables[at];
    for (size_t i = 0; i < std::min(table.entries.size(), mostEntries); ++i) {
      const ChangedEntry& entry = table.entries[i];
      text += fmt::format("  {} {} = {}, not {}{}\n", kind,
                          gates::entryName(table.name, table.shape, entry.position), table.show(entry.second),
                          table.show(entry.honest),
                          i == 0 && !table.place.empty() ? " (" + text::printable(table.place) + ")" : "");
    }
    if (table.entries.size() > mostEntries)
      text += fmt::format("  and {} more of '{}'\n", table.entries.size() - mostEntries, table.name);
  }
  if (tables.size() > mostTables)
    text += fmt::format("  and {} more, which --json lists\n",
                        plural(tables.size() - mostTables, "table", "tables"));
  return text;
}

std::string describeFinding(const ir::Circuit& circuit, const Finding& finding) {
  std::vector<Moved> hints = movedHints(circuit, finding), outputs = movedOutputs(circuit, finding);
  std::string place = text::printable(hints[0].place);
  std::string names =
      listNames("hint", std::span(hints).first(finding.hints.empty() ? hints.size() : finding.hints.size()));
  if (finding.harm == Harm::StaysInLibrary)
    return fmt::format(
        "{}: note: {} can change inside the library, with no change to what the program reads\n\n", place,
        names);
  bool forges = finding.harm == Harm::ForgesOutput;
  return fmt::format(
      "{}: error: a prover can change {}, {}\nThis second assignment passes every assert:\n{}{}{}\n", place,
      names, forges ? "and so forge " + listNames("output", outputs) : "though no output moves",
      listEntries("hint", hints), listEntries("output", outputs),
      forges ? "" : "The same freedom may let a false statement pass, or move an output on other data.\n");
}

std::string describeSearch(const Result& result) {
  if (result.hintEntries == 0)
    return result.checkedStatement
               ? "the proof commits to no hint\n"
               : "the proof commits to no hint; the statement is too large to check here\n";
  std::string text = fmt::format("{} of {} pinned", result.pinnedEntries,
                                 plural(result.hintEntries, "hint entry", "hint entries"));
  if (result.pinnedEntries < result.hintEntries)
    text += fmt::format("; the others have {} to first order",
                        plural(result.freeDirections, "free direction", "free directions"));
  return text + (result.wasCutShort
                     ? "\nThe search was cut short by its limit. At smaller sizes it tries more.\n"
                     : "\n");
}

console::Json tablesAsJson(const std::vector<Moved>& tables) {
  console::Json list = console::Json::array();
  for (const Moved& table : tables) {
    console::Json object{{"name", table.name}};
    if (!table.place.empty())
      object["place"] = table.place;
    for (const ChangedEntry& entry : table.entries)
      object["entries"].push_back({{"index", gates::indicesAt(table.shape, entry.position)},
                                   {"honest", table.show(entry.honest)},
                                   {"second", table.show(entry.second)}});
    list.push_back(std::move(object));
  }
  return list;
}

} // namespace

std::string describe(const ir::Circuit& circuit, const Result& result) {
  std::string text;
  for (const Finding& finding : result.findings)
    text += describeFinding(circuit, finding);
  text += (result.fails() ? "free: " : "clean: ") + describeSearch(result);
  if (!result.fails())
    text += "A clean audit is no proof. It holds the inputs and witnesses fixed, and does not try every "
            "assignment.\n";
  return text;
}

std::string toJson(const ir::Circuit& circuit, const Result& result) {
  console::Json findings = console::Json::array();
  for (const Finding& finding : result.findings)
    findings.push_back({{"harm", finding.harm == Harm::ForgesOutput    ? "forges_output"
                                 : finding.harm == Harm::MovesNoOutput ? "moves_no_output"
                                                                       : "stays_in_library"},
                        {"hints", tablesAsJson(movedHints(circuit, finding))},
                        {"outputs", tablesAsJson(movedOutputs(circuit, finding))}});
  return console::oneLine({{"status", result.fails() ? "free" : "clean"},
                           {"findings", findings},
                           {"hint_entries", result.hintEntries},
                           {"pinned_entries", result.pinnedEntries},
                           {"free_directions", result.freeDirections},
                           {"cut_short", result.wasCutShort},
                           {"checked_statement", result.checkedStatement}}) +
         "\n";
}

} // namespace spc::audit
