#include "compiler/load/formats.h"
#include "compiler/syntax/limits.h"
#include "runtime/base/text/excerpt.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <charconv>
#include <set>
#include <sstream>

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

class JsonCollector : public nlohmann::json::json_sax_t {
public:
  JsonCollector(std::string_view text, const std::string& path)
      : text_(text), path_(path), stream_(std::string(text)) {}

  Data collect() {
    open_.push_back({{List{}}});
    nlohmann::json::sax_parse(stream_, this);
    return std::move(std::get<List>(open_[0].data.value)[0]);
  }

  bool null() override { fail(offset() - 4, "null has no value in a program"); }
  bool boolean(bool value) override { return add({int64_t{value}}); }
  bool number_integer(int64_t value) override { return add({value}); }
  bool number_unsigned(uint64_t value) override {
    return value <= INT64_MAX ? add({static_cast<int64_t>(value)})
                              : add({std::make_shared<const mpq_class>(value)});
  }
  bool number_float(double, const std::string& written) override {
    std::optional<mpq_class> exact = exactJsonNumber(written);
    if (!exact)
      fail(text_.rfind(written, offset()), "this number has too many digits");
    weight_ += 4;
    return add({std::make_shared<const mpq_class>(*exact)});
  }
  bool string(std::string& value) override { return add({std::move(value)}); }
  bool binary(binary_t&) override { SPC_UNREACHABLE(); }

  bool start_array(size_t) override { return start({List{}}); }
  bool start_object(size_t) override { return start({Record{}}); }
  bool end_array() override { return end(); }
  bool end_object() override { return end(); }
  bool key(std::string& name) override {
    if (!open_.back().names.insert(name).second)
      fail(offset() - 1, "this object has two members " + text::quote(name));
    weight_ += 4;
    std::get<Record>(open_.back().data.value).push_back({std::move(name)});
    return true;
  }

  bool parse_error(size_t position, const std::string&, const nlohmann::json::exception& error) override {
    // The library's message starts with its own code and place, and may quote a whole token.
    std::string_view message = error.what();
    size_t start = message.find(" - ");
    message.remove_prefix(start != std::string_view::npos ? start + 3 : message.find("] ") + 2);
    fail(position - 1, "this is not JSON: " + std::string(message.substr(
                                                  0, std::min<size_t>(message.find("; last read"), 120))));
  }

private:
  struct Container {
    Data data;
    std::set<std::string> names;
  };

  bool add(Data item) {
    if (++weight_ > limits::listLength)
      fail(offset() - 1, fmt::format("the file has more than the limit of {} values", limits::listLength));
    if (auto* list = std::get_if<List>(&open_.back().data.value))
      list->push_back(std::move(item));
    else
      std::get<Record>(open_.back().data.value).back().data = std::move(item);
    return true;
  }

  bool start(Data empty) {
    if (open_.size() > limits::nesting)
      fail(offset() - 1, fmt::format("this is nested deeper than the limit of {}", limits::nesting));
    open_.push_back({std::move(empty)});
    return true;
  }

  bool end() {
    Data finished = std::move(open_.back().data);
    open_.pop_back();
    ++weight_;
    return add(std::move(finished));
  }

  /// How far the parser has read.
  size_t offset() { return stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in); }

  [[noreturn]] void fail(size_t offset, const std::string& message) const {
    throw text::errorAt(path_, text_, text_.substr(std::min(offset, text_.size()), 1), message);
  }

  std::string_view text_;
  const std::string& path_;
  std::istringstream stream_;
  std::vector<Container> open_;
  /// The values so far, with those that take more memory counted more than once.
  uint64_t weight_ = 0;
};

} // namespace

Data readJson(std::string_view text, const std::string& path) { return JsonCollector(text, path).collect(); }

} // namespace spc::load
