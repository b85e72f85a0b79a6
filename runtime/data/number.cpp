#include "runtime/data/number.h"

#include "runtime/base/text/literals.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace spc::data {
namespace {

/// More digits than the widest typed integer has.
constexpr int64_t maxDigits = 20'000;
constexpr std::string_view wideSpaces[] = {"\u00a0", "\u2009", "\u202f", "\u200b", "\u3000"};

bool skip(std::string_view& text, std::string_view prefix) {
  bool found = text.starts_with(prefix);
  text.remove_prefix(found ? prefix.size() : 0);
  return found;
}

/// Returns whether it is a minus.
bool skipSign(std::string_view& text) {
  return !skip(text, "+") && (skip(text, "-") || skip(text, "\u2212"));
}

std::string_view takeDigits(std::string_view& text) {
  size_t length = std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; }) - text.begin();
  std::string_view digits = text.substr(0, length);
  text.remove_prefix(length);
  return digits;
}

/// The digits before the decimal mark. It stops before a separator that does not start a group of three.
std::string takeWholePart(std::string_view& text, DecimalMark mark) {
  std::string digits(takeDigits(text));
  if (digits.empty() || digits.size() > 3 || digits[0] == '0')
    return digits;
  const std::string_view separators[] = {mark == DecimalMark::Point ? "," : ".",
                                         " ",
                                         "_",
                                         "'",
                                         "\u2019",
                                         wideSpaces[0],
                                         wideSpaces[1],
                                         wideSpaces[2]};
  for (std::string_view separator : separators) {
    if (!text.starts_with(separator))
      continue;
    for (std::string_view rest = text; skip(rest, separator); text = rest) {
      std::string_view group = takeDigits(rest);
      if (group.size() != 3)
        break;
      digits += group;
    }
    break;
  }
  return digits;
}

Number fromDigits(bool negative, const std::string& digits, int base) {
  uint64_t small = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), small, base).ec == std::errc())
    return {Number::Kind::Integer, negative, small};
  return Number::of(negative, mpz_class(digits, base));
}

/// `digits` times ten to the `exponent`.
Number scaled(bool negative, std::string digits, int64_t exponent) {
  size_t last = digits.find_last_not_of('0');
  if (last == std::string::npos)
    return {Number::Kind::Integer};
  exponent += digits.size() - 1 - last;
  digits.erase(last + 1).erase(0, digits.find_first_not_of('0'));
  if (exponent < 0)
    return {Number::Kind::Fraction};
  if (exponent + std::ssize(digits) > maxDigits)
    return {Number::Kind::Huge};
  return fromDigits(negative, digits.append(exponent, '0'), 10);
}

Number parseHexadecimal(bool negative, std::string_view digits) {
  if (digits.empty() || digits.find_first_not_of("0123456789abcdefABCDEF") != std::string_view::npos)
    return {};
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));
  return std::ssize(digits) > maxDigits ? Number{Number::Kind::Huge}
                                        : fromDigits(negative, std::string(digits), 16);
}

Number parseWithMark(std::string_view text, DecimalMark mark) {
  bool negative = skipSign(text);
  if (skip(text, "0x") || skip(text, "0X"))
    return parseHexadecimal(negative, text);
  std::string digits = takeWholePart(text, mark);
  int64_t exponent = 0;
  if (skip(text, mark == DecimalMark::Point ? "." : ",")) {
    std::string_view decimals = takeDigits(text);
    digits += decimals;
    exponent -= std::ssize(decimals);
  }
  if (skip(text, "e") || skip(text, "E")) {
    bool down = skipSign(text);
    std::string_view power = takeDigits(text);
    if (power.empty())
      return {};
    auto size =
        static_cast<int64_t>(std::min<uint64_t>(text::parseCount(power).value_or(UINT64_MAX), INT64_MAX / 2));
    exponent += down ? -size : size;
  }
  return digits.empty() || !text.empty() ? Number{} : scaled(negative, std::move(digits), exponent);
}

} // namespace

Number Number::of(bool negative, const mpz_class& magnitude) {
  if (magnitude.fits_ulong_p())
    return {Kind::Integer, negative, magnitude.get_ui()};
  return {Kind::Integer, negative, 0, magnitude};
}

Number Number::of(double value) {
  if (!std::isfinite(value))
    return {};
  if (value != std::trunc(value))
    return {Kind::Fraction};
  double magnitude = std::fabs(value);
  return magnitude < 0x1p64 ? Number{Kind::Integer, value < 0, static_cast<uint64_t>(magnitude)}
                            : of(value < 0, mpz_class(magnitude));
}

mpz_class Number::value() const { return (negative ? -1 : 1) * big.value_or(mpz_class(small)); }

Number parseNumber(std::string_view text, DecimalMark mark) {
  bool minus = text.starts_with('-');
  if (auto plain = text::parseCount(text.substr(minus)))
    return {Number::Kind::Integer, minus, *plain};
  if (!text.empty() && text[0] >= 'A' && text.size() <= 5)
    if (std::string word = lowerCase(text); word == "true" || word == "false")
      return {Number::Kind::Integer, false, word == "true"};
  if (mark != DecimalMark::Unknown)
    return parseWithMark(text, mark);
  Number point = parseWithMark(text, DecimalMark::Point);
  if (text.find_first_of(".,") == std::string_view::npos)
    return point;
  Number comma = parseWithMark(text, DecimalMark::Comma);
  if (point.kind == Number::Kind::Invalid)
    return comma;
  return comma.kind == Number::Kind::Invalid ? std::move(point) : Number{Number::Kind::Ambiguous};
}

DecimalMark markShownBy(std::string_view text) {
  if (text.find_first_of(".,") == std::string_view::npos)
    return DecimalMark::Unknown;
  bool point = parseWithMark(text, DecimalMark::Point).kind != Number::Kind::Invalid;
  bool comma = parseWithMark(text, DecimalMark::Comma).kind != Number::Kind::Invalid;
  return point == comma ? DecimalMark::Unknown : point ? DecimalMark::Point : DecimalMark::Comma;
}

std::string_view trim(std::string_view text) {
  auto isPlain = [](char c) { return c > ' ' && c < 0x7f; };
  for (size_t before = 0;
       before != text.size() && !text.empty() && !(isPlain(text.front()) && isPlain(text.back()));) {
    before = text.size();
    auto strip = [&](std::string_view space) {
      skip(text, space);
      text.remove_suffix(text.ends_with(space) ? space.size() : 0);
    };
    std::ranges::for_each(wideSpaces, strip);
    for (std::string_view space : {" ", "\t", "\n"})
      strip(space);
  }
  return text;
}

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower)
    c = c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
  return lower;
}

} // namespace spc::data
