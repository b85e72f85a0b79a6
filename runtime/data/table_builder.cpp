#include "runtime/data/table_builder.h"

#include "runtime/abi/limbs.h"
#include "runtime/base/text/excerpt.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace spc::data {
namespace {

constexpr __int128_t past64Bits = __int128_t{1} << 64;

__int128_t clampedTo65Bits(const mpz_class& value) {
  mpz_class magnitude = abs(value);
  __int128_t clamped = magnitude.fits_ulong_p() ? __int128_t{magnitude.get_ui()} : past64Bits;
  return value < 0 ? -clamped : clamped;
}

} // namespace

TableBuilder::TableBuilder(const abi::BaseField& field, abi::InputSpec spec)
    : field_(field), spec_(std::move(spec)), count_(entryCount(spec_.shape)),
      isWide_(abi::isWide(field, spec_.range)),
      wordBytes_(spec_.indexBound != 0 ? 8 : field.wordBytes() * abi::wordsPerEntry(field, spec_.range)),
      bound_(spec_.indexBound != 0 ? mpz_class(spec_.indexBound) : field.size()),
      largest_(bound_.fits_ulong_p() ? bound_.get_ui() - 1 : UINT64_MAX),
      takesNegatives_(spec_.indexBound == 0 && !field.isBinary),
      negatesInWord_(takesNegatives_ && bound_.fits_ulong_p()),
      least_(spec_.range ? clampedTo65Bits(spec_.range->low) : -past64Bits),
      greatest_(spec_.range ? clampedTo65Bits(spec_.range->high) : past64Bits) {
  if (!spec_.sparse)
    words_ = WritableBuffer(entryCount(abi::Shape{count_, wordBytes_}));
  // The limbs of zero are zero only if the type starts there.
  if (isWide_ && spec_.range->low < 0 && spec_.range->holds(0))
    for (uint64_t position = 0; position < count_; ++position)
      abi::writeLimbs(field_, *spec_.range, 0, word(position));
}

void TableBuilder::requireShape(const FileShape& found, const std::string& place) const {
  if (!found.fits(spec_.shape))
    throw UserError(fmt::format("expected {} for '{}', but found {}", FileShape{spec_.shape}.describe(),
                                spec_.name, found.describe()),
                    place, found.help);
}

bool TableBuilder::set(uint64_t position, const Number& number) {
  if (number.kind != Number::Kind::Integer)
    return false;
  return number.big ? setLarge(position, number.value()) : set(position, number.negative, number.small);
}

bool TableBuilder::setLarge(uint64_t position, const mpz_class& value) {
  if (spec_.range ? !spec_.range->holds(value)
                  : mpz_cmpabs(value.get_mpz_t(), bound_.get_mpz_t()) >= 0 || (value < 0 && !takesNegatives_))
    return false;
  // A range may lie beyond the field, so an image can be zero. It must still replace what a run has left.
  mpz_class image;
  mpz_mod(image.get_mpz_t(), value.get_mpz_t(), bound_.get_mpz_t());
  if (isWide_ && position < count_)
    abi::writeLimbs(field_, *spec_.range, value, word(position));
  else if ((image != 0 || !spec_.sparse) && position < count_)
    abi::writeWord(image, word(position), wordBytes_);
  noteGiven(position, 1);
  return true;
}

uint8_t* TableBuilder::appendSparse(uint64_t position) {
  data_.positions.push_back(position);
  sparseWords_.resize(sparseWords_.size() + wordBytes_);
  return sparseWords_.data() + sparseWords_.size() - wordBytes_;
}

std::string TableBuilder::refusal(const Number& number, std::string_view spelling) const {
  std::string found = text::quote(spelling),
              expected = fmt::format("expected an integer for '{}', but found", spec_.name);
  switch (number.kind) {
  case Number::Kind::Invalid:
    return fmt::format("{} {}", expected, spelling.empty() ? "an empty cell" : found);
  case Number::Kind::Fraction:
    return fmt::format("{} the fraction {}", expected, found);
  case Number::Kind::Ambiguous:
    return found + " is ambiguous: its separator may mark thousands or decimals; pass --decimal point or "
                   "--decimal comma";
  default:
    std::string range = fmt::format("{} is out of range for '{}': expected", found, spec_.name);
    if (spec_.range)
      return fmt::format("{} an integer in {}", range, spec_.range->toString());
    if (spec_.indexBound != 0)
      return fmt::format("{} an index from 0 to {}", range, largest_);
    return fmt::format("{} {} below {}, the size of {}", range,
                       takesNegatives_ ? "a magnitude" : "a non-negative integer", bound_.get_str(),
                       field_.name);
  }
}

abi::TableData TableBuilder::finish(const std::string& place) {
  if (spec_.range && !spec_.range->holds(0) && given_ < count_)
    throw UserError(fmt::format("entry {} is left out, and {}", describeIndex(spec_.shape, firstMissing_),
                                refusal({Number::Kind::Integer}, "0")),
                    place);
  if (spec_.sparse) {
    std::vector<uint64_t>& positions = data_.positions;
    std::vector<size_t> order(positions.size());
    std::iota(order.begin(), order.end(), 0);
    if (!std::ranges::is_sorted(positions)) {
      std::ranges::sort(order, {}, [&](size_t i) { return positions[i]; });
      std::ranges::sort(positions);
    }
    words_ = WritableBuffer(sparseWords_.size());
    for (size_t i = 0; i < order.size(); ++i)
      std::memcpy(words_.data() + i * wordBytes_, &sparseWords_[order[i] * wordBytes_], wordBytes_);
  }
  data_.words = std::move(words_);
  return std::move(data_);
}

} // namespace spc::data
