#include "runtime/data/records.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <map>

namespace spc::data {
namespace {

bool startsComment(std::string_view line) {
  return (line.starts_with('#') || line.starts_with('%')) &&
         (line.size() == 1 || std::string_view(" \n#%-=").find(line[1]) != std::string_view::npos);
}

/// Looks at eight bytes at a time, which spares a mispredicted branch at the end of every cell.
///
/// In `(x - 0x0101...) & ~x & 0x8080...`, the lowest bit that is set lies in the lowest zero byte of x.
const char* findAnyOf(const char* at, const char* end, char a, char b, char c) {
  static_assert(std::endian::native == std::endian::little);
  constexpr uint64_t ones = 0x0101010101010101, highBits = ones << 7;
  for (uint64_t word = 0; end - at >= 8; at += 8) {
    std::memcpy(&word, at, 8);
    auto matches = [word](char wanted) {
      uint64_t x = word ^ (ones * static_cast<uint8_t>(wanted));
      return (x - ones) & ~x & highBits;
    };
    if (uint64_t found = matches(a) | matches(b) | matches(c))
      return at + std::countr_zero(found) / 8;
  }
  return std::find_if(at, end, [&](char byte) { return byte == a || byte == b || byte == c; });
}

/// The first lines that hold anything, each without the text inside its quotes but for commas,
/// which become quotes.
std::vector<std::string> sampleLines(std::string_view text) {
  constexpr size_t wanted = 100;
  std::vector<std::string> lines;
  while (!text.empty() && lines.size() < wanted) {
    std::string line;
    size_t at = 0;
    bool isComment = startsComment(text);
    for (; at < text.size() && text[at] != '\n'; ++at) {
      bool opensCell =
          line.empty() || std::string_view(",;|\t \"").find(line.back()) != std::string_view::npos;
      size_t close =
          text[at] == '"' && opensCell && !isComment ? text.find('"', at + 1) : std::string_view::npos;
      if (close == std::string_view::npos) {
        line += text[at] == '"' ? '?' : text[at];
        continue;
      }
      line += text.substr(at, close - at).find(',') == std::string_view::npos ? "\"" : "\"\"\"";
      at = close;
    }
    text.remove_prefix(std::min(text.size(), at + 1));
    if (!isComment && !trim(line).empty())
      lines.push_back(std::move(line));
  }
  return lines;
}

/// How many lines have the commonest non-zero number of delimiters.
size_t agreement(const std::vector<std::string>& lines, char delimiter) {
  std::map<size_t, size_t> linesByCount;
  size_t best = 0;
  for (const std::string& line : lines) {
    // A tab beside another delimiter only lines the cells up.
    bool onlyPads =
        delimiter == '\t' && (line.find(",\t") != std::string::npos || line.find(";\t") != std::string::npos);
    if (size_t count = std::ranges::count(line, delimiter); count > 0 && !onlyPads)
      best = std::max(best, ++linesByCount[count]);
  }
  return best;
}

/// Whether lines without a tab hold numbers that spaces part into as many cells as the others have.
bool mixesTabsAndSpaces(const std::vector<std::string>& lines) {
  auto words = [](std::string_view line) {
    size_t count = 0;
    for (size_t at = 0; (at = line.find_first_not_of(" \t", at)) != std::string_view::npos; ++count)
      at = line.find_first_of(" \t", at);
    return count;
  };
  size_t usual = words(lines.back());
  bool isMixed = false;
  for (const std::string& line : lines) {
    size_t tabs = std::ranges::count(line, '\t');
    if (words(line) != usual || tabs >= usual ||
        (tabs == 0 && line.find_first_not_of("0123456789+-. ") != std::string::npos))
      return false;
    isMixed |= tabs + 1 < usual;
  }
  return isMixed;
}

} // namespace

bool isPadded(std::span<const std::string_view> cells) {
  return cells.size() > 1 && *(cells[1].data() - 1) == ' ';
}

char detectDelimiter(std::string_view text) {
  std::vector<std::string> lines = sampleLines(text);
  if (lines.empty())
    return noDelimiter;
  // The comma loses a tie, since it may be a decimal mark.
  char best = noDelimiter;
  size_t bestAgreement = 0;
  for (char delimiter : {'\t', ';', '|', ','}) {
    size_t agreeing = agreement(lines, delimiter);
    bool isInData = 2 * agreeing > lines.size() || lines.back().find(delimiter) != std::string::npos;
    if (isInData && agreeing > bestAgreement) {
      best = delimiter;
      bestAgreement = agreeing;
    }
  }
  std::string_view last = trim(lines.back());
  bool hasSpaces = last.find_first_of(" \t") != std::string_view::npos;
  if (best == '\t' && mixesTabsAndSpaces(lines))
    return spaces;
  // Tabs that few lines have are only alignment.
  if (best != noDelimiter && (best != '\t' || 2 * bestAgreement > lines.size()))
    return best;
  // A lone column's cells are quoted for their commas only when that is the delimiter.
  if (!hasSpaces && std::ranges::any_of(lines, [](const std::string& line) { return line == "\"\"\""; }))
    return ',';
  return hasSpaces ? spaces : noDelimiter;
}

bool RecordReader::next() {
  for (const char* start = at_; at_ != end_;) {
    emptyRows_ = {start, at_};
    splitRecord();
    // A lone `""` is how a missing value is written in a file of one column.
    if (std::ranges::any_of(cells_, [](std::string_view cell) { return !cell.empty(); }) || record_ == "\"\"")
      return true;
  }
  return false;
}

void RecordReader::splitRecord() {
  const char* start = at_;
  cells_.clear();
  skipPadding();
  std::string_view rest(at_, end_);
  // After `sep=#`, a row that starts with that mark only has an empty first cell.
  isMarked_ =
      (rest.starts_with('#') || rest.starts_with('%') || rest.starts_with("//")) && rest[0] != delimiter_;
  isComment_ = isMarked_ &&
               (rule_ == CommentRule::AnyMarked || (rule_ == CommentRule::SetApart && startsComment(rest)));
  while (true) {
    std::string_view cell = at_ != end_ && *at_ == '"' && !isComment_ ? quotedCell() : bareCell();
    // From its two halves, since copying it whole stalls on the stores that have just made it.
    cells_.emplace_back(cell.data(), cell.size());
    if (delimiter_ == spaces)
      skipPadding();
    if (at_ == end_ || *at_ == '\n')
      break;
    at_ += delimiter_ != spaces;
    skipPadding();
  }
  record_ = {start, at_};
  at_ += at_ != end_;
}

void RecordReader::skipPadding() {
  while (at_ != end_ && (*at_ == ' ' || (*at_ == '\t' && delimiter_ != '\t')))
    ++at_;
}

std::string_view RecordReader::bareCell() {
  const char* start = at_;
  at_ = findAnyOf(start, end_, delimiter_, '\n', delimiter_ == spaces ? '\t' : '\n');
  std::string_view cell(start, at_);
  auto isPlain = [](char c) { return c > ' ' && c < 0x7f; };
  return cell.empty() || (isPlain(cell.front()) && isPlain(cell.back())) ? cell : trim(cell);
}

std::string_view RecordReader::quotedCell() {
  const char *opening = at_, *closing = nullptr;
  do {
    closing = std::find(closing == nullptr ? opening + 1 : closing + 2, end_, '"');
    if (closing == end_)
      document_->fail({opening, 1}, "this quote is never closed");
  } while (closing + 1 != end_ && closing[1] == '"');
  at_ = closing + 1;
  if (bareCell().empty())
    return trim({opening + 1, closing});
  // Text that only starts with a quotation, unless a stray quote has swallowed other rows.
  if (std::find(opening, closing, '\n') != closing)
    document_->fail({opening, 1}, "this quote is not closed at the end of a cell");
  return trim({opening, at_});
}

} // namespace spc::data
