#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string_view>

namespace spc::data {

/// The other of the two may separate thousands.
enum class DecimalMark { Unknown, Point, Comma };

/// What a cell of a data file says, exactly.
struct Number {
  enum class Kind {
    Integer,
    Fraction,
    /// Larger than any field or type.
    Huge,
    /// Its value depends on the decimal mark, as in `1,234`.
    Ambiguous,
    Invalid
  };
  Kind kind = Kind::Invalid;
  bool negative = false;
  /// The magnitude, unless it is too large and `big` holds it.
  uint64_t small = 0;
  std::optional<mpz_class> big;

  static Number of(bool negative, const mpz_class& magnitude);
  static Number of(double value);
  mpz_class value() const;
};

/// Takes `-12`, `0x1f`, `1200.0`, `4.5E+04`, `1,234,567`, `1 234`, `true` and the like.
Number parseNumber(std::string_view text, DecimalMark mark);

/// The only mark under which `text` is a number, if there is just one.
DecimalMark markShownBy(std::string_view text);

/// Without spaces of any width at either end.
std::string_view trim(std::string_view text);
std::string lowerCase(std::string_view text);

} // namespace spc::data
