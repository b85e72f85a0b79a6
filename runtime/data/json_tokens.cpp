#include "runtime/data/json_tokens.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace spc::data {
namespace {

using TokenHandler = std::function<void(const JsonToken&)>;

/// The library checks the syntax but tells no places and rounds long numbers, so this follows it
/// through the text and hands on each token as written.
class TokenStream final : public nlohmann::json::json_sax_t {
public:
  TokenStream(const Document& document, std::string_view part, const TokenHandler& handler)
      : document_(document), part_(part), handler_(handler) {}

  bool null() override { return word("null"); }
  bool boolean(bool value) override { return word(value ? "true" : "false"); }
  bool number_integer(number_integer_t) override { return integer(); }
  bool number_unsigned(number_unsigned_t) override { return integer(); }
  bool number_float(number_float_t, const string_t& written) override { return word(written); }
  bool binary(binary_t&) override { return false; }
  bool string(string_t& text) override { return quoted(JsonToken::Kind::String, text); }
  bool key(string_t& text) override { return quoted(JsonToken::Kind::Key, text); }
  bool start_array(size_t) override { return bracket(JsonToken::Kind::OpenArray); }
  bool start_object(size_t) override { return bracket(JsonToken::Kind::OpenObject); }
  bool end_array() override { return bracket(JsonToken::Kind::Close); }
  bool end_object() override { return bracket(JsonToken::Kind::Close); }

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

  bool bracket(JsonToken::Kind token) {
    size_t start = nextStart();
    handler_({token, take(start, start + 1)});
    return true;
  }

  /// A literal ends where the library says. It has not yet looked at what follows, as in `3n` or `01`.
  bool literal(size_t start, size_t end) {
    std::string_view place = take(start, end);
    handler_({JsonToken::Kind::Literal, place, place});
    return true;
  }

  bool word(std::string_view written) {
    size_t start = nextStart();
    return literal(start, start + written.size());
  }

  bool integer() {
    size_t start = nextStart(), first = start + (part_[start] == '-' ? 1 : 0);
    return literal(start, part_[first] == '0' ? first + 1 : part_.find_first_not_of("0123456789", first));
  }

  bool quoted(JsonToken::Kind token, std::string_view text) {
    size_t start = nextStart(), end = start + 1;
    while (part_[end] != '"')
      end += part_[end] == '\\' ? 2 : 1;
    handler_({token, take(start, end + 1), text});
    return true;
  }

  const Document& document_;
  std::string_view part_;
  const TokenHandler& handler_;
  size_t end_ = 0;
};

} // namespace

void forEachJsonToken(const Document& document, std::string_view part, const TokenHandler& visit) {
  TokenStream stream(document, part, visit);
  nlohmann::json::sax_parse(part.data(), part.data() + part.size(), &stream);
}

} // namespace spc::data
