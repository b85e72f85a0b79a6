#include "runtime/data/total_labels.h"

#include "runtime/base/support/errors.h"
#include "runtime/data/number.h"

#include <algorithm>
#include <array>
#include <bit>

namespace spc::data {
namespace {

// Only ASCII letters are folded, so other scripts are listed as they are written.
constexpr std::string_view plainLabels[] = {
    "total",  "totals", "grand total", "subtotal",       "sub-total",     "sub total", "sum",
    "summe",  "gesamt", "gesamtsumme", "gesamtergebnis", "zwischensumme", "insgesamt", "totale",
    "totaal", "totalt", "sous-total",  "Итого",          "ИТОГО",         "Всего",     "合计",
    "总计",   "小计",   "合計",        "総計",           "小計",          "합계"};
constexpr std::string_view averageLabels[] = {"average", "avg", "mean", "median", "std", "stdev"};
constexpr std::string_view leastLabels[] = {"min", "minimum"}, greatestLabels[] = {"max", "maximum"},
                           countLabels[] = {"count"};
constexpr std::string_view vagueLabels[] = {"all",  "overall", "combined", "alle",  "ergebnis", "somme",
                                            "suma", "summa",   "soma",     "razem", "toplam"};

/// A hash of a word's first three bytes, whatever their case.
constexpr size_t startHashes = 1 << 12, shortestLabel = 3;
constexpr size_t hashStart(std::string_view word) {
  auto byte = [&](size_t i) { return static_cast<size_t>(static_cast<uint8_t>(word[i]) | 0x20); };
  return (byte(0) * 961 + byte(1) * 31 + byte(2)) % startHashes;
}

/// For each hash, bit n is set if a label of n bytes starts so.
constexpr auto lengthsByStart = [] {
  std::array<uint16_t, startHashes> lengths{};
  for (auto labels : {std::span<const std::string_view>(plainLabels),
                      {averageLabels},
                      {leastLabels},
                      {greatestLabels},
                      {countLabels},
                      {vagueLabels}})
    for (std::string_view label : labels) {
      SPC_ASSERT(label.size() >= shortestLabel && label.size() < 16);
      lengths[hashStart(label)] |= 1 << label.size();
    }
  return lengths;
}();

/// Rules out nearly every cell without copying it: a label is the cell's first word, or `total` its last.
bool mayBeLabel(std::string_view cell) {
  constexpr std::string_view suffix = " total";
  if (cell.size() < shortestLabel)
    return false;
  for (unsigned lengths = lengthsByStart[hashStart(cell)]; lengths != 0; lengths &= lengths - 1)
    if (size_t end = std::countr_zero(lengths);
        end == cell.size() || (end < cell.size() && (cell[end] < 'A' || cell[end] == '_')))
      return true;
  return cell[0] == '*' || cell[0] == '(' || cell.back() == ':' ||
         ((cell.back() | 0x20) == 'l' && cell.size() > suffix.size() &&
          (cell[cell.size() - 3] | 0x20) == 't');
}

TotalLabel labelOf(std::string_view cell) {
  constexpr std::string_view decoration = "*():. ";
  cell.remove_prefix(std::min(cell.find_first_not_of(decoration), cell.size()));
  std::string words = lowerCase(cell.substr(0, cell.find_last_not_of(decoration) + 1));
  auto isAmong = [](std::string_view word, std::span<const std::string_view> labels) {
    return std::ranges::find(labels, word) != labels.end();
  };
  if (isAmong(words, plainLabels))
    return TotalLabel::Plain;
  if (isAmong(words, averageLabels))
    return TotalLabel::Average;
  if (isAmong(words, leastLabels) || isAmong(words, greatestLabels))
    return isAmong(words, leastLabels) ? TotalLabel::Least : TotalLabel::Greatest;
  if (isAmong(words, countLabels))
    return TotalLabel::Count;
  std::string_view first = std::string_view(words).substr(0, words.find_first_of(" :_("));
  if (isAmong(first, plainLabels) || words.starts_with("grand total") || words.ends_with(" total") ||
      words.ends_with(" subtotal"))
    return TotalLabel::Phrase;
  return isAmong(first, vagueLabels) ? TotalLabel::Vague : TotalLabel::None;
}

} // namespace

LabelledCell findTotalLabel(std::span<const std::string_view> cells) {
  LabelledCell strongest;
  for (std::string_view cell : cells)
    if (TotalLabel label = mayBeLabel(cell) ? labelOf(cell) : TotalLabel::None; label > strongest.label)
      strongest = {label, cell};
  return strongest;
}

} // namespace spc::data
