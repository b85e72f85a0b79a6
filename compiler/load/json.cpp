#include "compiler/load/formats.h"
#include "compiler/syntax/limits.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/literals.h"
#include "runtime/data/json_tokens.h"

#include <fmt/core.h>

#include <charconv>
#include <set>

namespace spc::load {
namespace {

/// A JSON number's exact value, or nothing if its exponent is beyond reason.
std::optional<mpq_class> exactJsonNumber(const std::string& written) {
  constexpr long mostExponent = 400;
  size_t mark = std::min(written.find_first_of("eE"), written.size());
  long exponent = 0;
  if (mark < written.size()) {
    const char* first = written.data() + mark + (written[mark + 1] == '+' ? 2 : 1);
    if (std::from_chars(first, written.data() + written.size(), exponent).ec != std::errc())
      return std::nullopt;
  }
  if (exponent < -mostExponent || exponent > mostExponent || mark > mostExponent)
    return std::nullopt;
  std::string digits = written.substr(0, mark);
  if (size_t point = digits.find('.'); point != std::string::npos)
    exponent -= static_cast<long>(digits.erase(point, 1).size() - point);
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, std::abs(exponent));
  mpq_class value(mpz_class(digits, 10));
  return exponent < 0 ? mpq_class(value / scale) : mpq_class(value * scale);
}

class JsonCollector {
public:
  explicit JsonCollector(const data::Document& document) : document_(document) {}

  Data collect() {
    open_.push_back({{List{}}});
    data::forEachJsonToken(document_, document_.text, [this](const data::JsonToken& token) { take(token); });
    return std::move(std::get<List>(open_[0].data.value)[0]);
  }

private:
  struct Container {
    Data data;
    std::set<std::string> names;
  };

  /// What a fraction or a member's name adds to the weight.
  static constexpr uint64_t heavyWeight = 4;

  void take(const data::JsonToken& token) {
    using Kind = data::JsonToken::Kind;
    place_ = token.place;
    switch (token.kind) {
    case Kind::Literal:
      return add(literal(token.text));
    case Kind::String:
      return add({std::string(token.text)});
    case Kind::Key:
      return startMember(std::string(token.text));
    case Kind::OpenArray:
      return start({List{}});
    case Kind::OpenObject:
      return start({Record{}});
    case Kind::Close:
      return end();
    }
  }

  Data literal(std::string_view written) {
    if (written == "null")
      fail("null has no value in a program");
    if (written == "true" || written == "false")
      return {int64_t{written == "true"}};
    int64_t small = 0;
    if (auto [end, error] = std::from_chars(written.begin(), written.end(), small);
        error == std::errc() && end == written.end())
      return {small};
    std::optional<mpq_class> exact = exactJsonNumber(std::string(written));
    if (!exact)
      fail("this number has too many digits");
    weight_ += text::parseCount(written) ? 0 : heavyWeight;
    return {std::make_shared<const mpq_class>(*exact)};
  }

  void startMember(std::string name) {
    if (!open_.back().names.insert(name).second)
      fail("this object has two members " + text::quote(name));
    weight_ += heavyWeight;
    std::get<Record>(open_.back().data.value).push_back({std::move(name)});
  }

  void add(Data item) {
    if (++weight_ > limits::listLength)
      fail(fmt::format("the file has more than the limit of {} values", limits::listLength));
    if (auto* list = std::get_if<List>(&open_.back().data.value))
      list->push_back(std::move(item));
    else
      std::get<Record>(open_.back().data.value).back().data = std::move(item);
  }

  void start(Data empty) {
    if (open_.size() > limits::nesting)
      fail(fmt::format("this is nested deeper than the limit of {}", limits::nesting));
    open_.push_back({std::move(empty)});
  }

  void end() {
    Data finished = std::move(open_.back().data);
    open_.pop_back();
    ++weight_;
    add(std::move(finished));
  }

  [[noreturn]] void fail(const std::string& message) const { document_.fail(place_, message); }

  data::Document document_;
  /// Of the token in hand.
  std::string_view place_;
  std::vector<Container> open_;
  /// The values so far, with those that take more memory counted more than once.
  uint64_t weight_ = 0;
};

} // namespace

Data readJson(std::string_view text, const std::string& path) {
  return JsonCollector({path, text}).collect();
}

} // namespace spc::load
