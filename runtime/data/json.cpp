#include "runtime/base/text/excerpt.h"
#include "runtime/data/json_tokens.h"
#include "runtime/data/readers.h"

#include <fmt/core.h>

#include <set>

namespace spc::data {
namespace {

using Token = JsonToken::Kind;

/// Follows nested arrays, which must be rectangular.
class ArrayShape {
public:
  explicit ArrayShape(const Document& document) : document_(document) {}

  void open(std::string_view place) {
    constexpr size_t maxRank = 64;
    if (rank_ && lengths_.size() >= *rank_)
      document_.fail(place, "expected a number, but found an array");
    if (lengths_.size() == maxRank)
      document_.fail(place, fmt::format("arrays are nested deeper than the limit of {}", maxRank));
    countItem();
    lengths_.push_back(0);
  }

  void scalar(std::string_view place) {
    settleRank();
    if (lengths_.size() != *rank_)
      document_.fail(place, "expected an array, but found " + text::quote(place));
    countItem();
  }

  void close(std::string_view place) {
    settleRank();
    uint64_t& extent = extents_[lengths_.size() - 1];
    if (extent != unseen && extent != lengths_.back())
      document_.fail(place, fmt::format("expected {} entries as in the arrays before, but this one has {}",
                                        extent, lengths_.back()));
    extent = lengths_.back();
    lengths_.pop_back();
  }

  FileShape result() const { return {extents_, extents_.size() == 2}; }

private:
  static constexpr uint64_t unseen = UINT64_MAX;

  void countItem() {
    if (!lengths_.empty())
      ++lengths_.back();
  }

  void settleRank() {
    if (!rank_) {
      rank_ = lengths_.size();
      extents_.assign(*rank_, unseen);
    }
  }

  const Document& document_;
  std::optional<size_t> rank_;
  /// Of the arrays that are open.
  abi::Shape lengths_;
  abi::Shape extents_;
};

} // namespace

/// A name that says otherwise wins, since a column's name may start with a bracket too.
bool isJson(const Document& document) {
  std::string_view start = trim(document.text.substr(0, 4096));
  return formatOfPath(document.path) == nullptr && (start.starts_with('[') || start.starts_with('{'));
}

FileShape readJson(Reading& reading) {
  const Document& document = reading.document();
  std::string_view part = reading.origin.text ? reading.origin.part : document.text;
  TableBuilder* builder = reading.builder;
  ArrayShape shape(document);
  uint64_t position = 0;
  forEachJsonToken(document, part, [&](const JsonToken& next) {
    auto [token, place, text] = next;
    if (token == Token::OpenArray)
      return shape.open(place);
    if (token == Token::Close)
      return shape.close(place);
    if (token == Token::OpenObject)
      document.fail(place, "expected a number or nested arrays of numbers, but found an object",
                    "help: --inputs FILE takes an object with a member for each input");
    shape.scalar(place);
    if (builder == nullptr)
      return;
    // Only a string can have been written for people, with thousands separators.
    Number number =
        parseNumber(trim(text), token == Token::String ? DecimalMark::Unknown : DecimalMark::Point);
    if (number.kind == Number::Kind::Ambiguous)
      number = parseNumber(trim(text), reading.origin.decimalMark);
    if (!builder->set(position++, number))
      document.fail(place, builder->refusal(number, text));
  });
  if (builder != nullptr && !shape.result().fits(builder->spec().shape))
    builder->requireShape(shape.result(),
                          text::errorAt(document.path, document.text, part.substr(0, 0), {}).place);
  return shape.result();
}

std::vector<std::pair<std::string, std::string_view>> jsonMembers(const Document& document) {
  std::vector<std::pair<std::string, std::string_view>> members;
  std::set<std::string> names;
  size_t depth = 0;
  const char* start = nullptr;
  forEachJsonToken(document, document.text, [&](const JsonToken& next) {
    auto [token, place, text] = next;
    if (depth == 0 && token != Token::OpenObject)
      document.fail(place, "expected an object with a member for each input");
    if (depth == 1 && token == Token::Key) {
      if (!names.emplace(text).second)
        document.fail(place, text::quote(text) + " is given twice");
      members.emplace_back(text, place);
      return;
    }
    if (depth == 1)
      start = place.data();
    depth += token == Token::OpenArray || token == Token::OpenObject;
    depth -= token == Token::Close;
    if (depth == 1 && !members.empty())
      members.back().second = std::string_view(start, place.data() + place.size());
  });
  return members;
}

void writeJson(Writer& out, const OutputTable& output, const std::string&) {
  writeNested(out, output, Nesting::Json);
  out << "\n";
}

} // namespace spc::data
