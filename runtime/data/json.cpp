#include "runtime/base/text/excerpt.h"
#include "runtime/data/readers.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <set>

namespace spc::data {
namespace {

enum class Token { Scalar, Key, OpenArray, OpenObject, Close };

/// Takes a token's kind, its place in the document, and its text with any quoting undone.
using TokenHandler = std::function<void(Token, std::string_view, std::string_view)>;

/// The library checks the syntax but tells no places and rounds long numbers, so this follows it
/// through the text and hands on each token as written.
class TokenStream final : public nlohmann::json::json_sax_t {
public:
  TokenStream(const Document& document, std::string_view part, const TokenHandler& handler)
      : document_(document), part_(part), handler_(handler) {}

  bool null() override { return bare(); }
  bool boolean(bool) override { return bare(); }
  bool number_integer(number_integer_t) override { return bare(); }
  bool number_unsigned(number_unsigned_t) override { return bare(); }
  bool number_float(number_float_t, const string_t&) override { return bare(); }
  bool binary(binary_t&) override { return false; }
  bool string(string_t& text) override { return quoted(Token::Scalar, text); }
  bool key(string_t& text) override { return quoted(Token::Key, text); }
  bool start_array(size_t) override { return bracket(Token::OpenArray); }
  bool start_object(size_t) override { return bracket(Token::OpenObject); }
  bool end_array() override { return bracket(Token::Close); }
  bool end_object() override { return bracket(Token::Close); }

  bool parse_error(size_t consumed, const std::string&, const nlohmann::json::exception& error) override {
    std::string_view cause = error.what();
    if (size_t dash = cause.find(" - "); dash != std::string_view::npos)
      cause.remove_prefix(dash + 3);
    else
      cause = "the number is too large";
    document_.fail(part_.substr(std::min(std::max<size_t>(consumed, 1) - 1, part_.size()), 1),
                   fmt::format("invalid JSON: {}", cause.substr(0, cause.find("; last read"))));
  }

private:
  size_t nextStart() const { return part_.find_first_not_of(" \t\n\r,:\xef\xbb\xbf", end_); }

  std::string_view take(size_t start, size_t end) {
    end_ = std::min(end, part_.size());
    return part_.substr(start, end_ - start);
  }

  bool bracket(Token token) {
    size_t start = nextStart();
    handler_(token, take(start, start + 1), {});
    return true;
  }

  bool bare() {
    size_t start = nextStart();
    std::string_view place = take(start, part_.find_first_of(" \t\n\r,]}", start));
    handler_(Token::Scalar, place, place);
    return true;
  }

  bool quoted(Token token, std::string_view text) {
    size_t start = nextStart(), end = start + 1;
    while (part_[end] != '"')
      end += part_[end] == '\\' ? 2 : 1;
    handler_(token, take(start, end + 1), text);
    return true;
  }

  const Document& document_;
  std::string_view part_;
  const TokenHandler& handler_;
  size_t end_ = 0;
};

void forEachToken(const Document& document, std::string_view part, const TokenHandler& handler) {
  TokenStream stream(document, part, handler);
  nlohmann::json::sax_parse(part.data(), part.data() + part.size(), &stream);
}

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

FileShape readJson(const Document& document, std::string_view part, TableBuilder* builder) {
  ArrayShape shape(document);
  uint64_t position = 0;
  forEachToken(document, part, [&](Token token, std::string_view place, std::string_view text) {
    if (token == Token::OpenArray)
      return shape.open(place);
    if (token == Token::Close)
      return shape.close(place);
    if (token != Token::Scalar)
      document.fail(place, "expected a number or nested arrays of numbers, but found an object",
                    "help: --inputs FILE takes an object with a member for each input");
    shape.scalar(place);
    if (builder == nullptr)
      return;
    // Only a string can have been written for people, with thousands separators.
    Number number = parseNumber(trim(text), place[0] == '"' ? DecimalMark::Unknown : DecimalMark::Point);
    if (!builder->set(position++, number))
      document.fail(place, number.kind == Number::Kind::Ambiguous
                               ? text::quote(text) + " is ambiguous: write it without a separator"
                               : builder->refusal(number, text));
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
  forEachToken(document, document.text, [&](Token token, std::string_view place, std::string_view text) {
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

} // namespace spc::data
