#include "compiler/ir/range.h"

#include "compiler/ir/builder.h"

#include <algorithm>
#include <mutex>

namespace spc::ir {
namespace {

size_t bitLength(const mpz_class& value) { return value == 0 ? 0 : mpz_sizeinbase(value.get_mpz_t(), 2); }

[[noreturn]] void refuseWideInteger(unsigned mostBits = maxTypedBits) {
  throw IntegerTooWide("this integer can be wider than " + std::to_string(mostBits) + " bits");
}

/// For an operation that is monotone in each operand on these ranges.
Range cornerRange(Op op, const Range& a, const Range& b) {
  std::optional<Range> range;
  for (const mpz_class* x : {&a.low, &a.high})
    for (const mpz_class* y : {&b.low, &b.high}) {
      mpz_class value = *applyInteger(op, *x, *y);
      range = range ? hull(*range, {value, value}) : Range{value, value};
    }
  return *range;
}

/// The divisor has one sign.
Range moduloRange(const Range& a, const Range& b) {
  Range quotient = cornerRange(Op::Divide, a, b);
  if (isSingle(quotient) && (isSingle(b) || quotient.low == 0))
    return {a.low - quotient.low * b.low, a.high - quotient.low * b.low};
  if (b.low < 0)
    return {b.low + 1, 0};
  mpz_class high = b.high - 1;
  return {0, a.low >= 0 ? std::min(a.high, high) : high};
}

std::optional<Range> divisionRange(Op op, const Range& a, const Range& b) {
  std::optional<Range> range;
  for (const Range& divisor :
       {Range{b.low, std::min(b.high, mpz_class(-1))}, Range{std::max(b.low, mpz_class(1)), b.high}}) {
    if (divisor.low > divisor.high)
      continue;
    Range part = op == Op::Divide ? cornerRange(op, a, divisor) : moduloRange(a, divisor);
    range = range ? hull(*range, part) : part;
  }
  return range;
}

Range bitwiseRange(Op op, const Range& a, const Range& b) {
  if (op == Op::And && (a.low >= 0 || b.low >= 0))
    return {0, a.low < 0 ? b.high : b.low < 0 ? a.high : std::min(a.high, b.high)};
  size_t bits = 0;
  for (const mpz_class* end : {&a.low, &a.high, &b.low, &b.high})
    bits = std::max(bits, bitLength(*end < 0 ? mpz_class(~*end) : *end));
  mpz_class limit = mpz_class(1) << bits;
  if (a.low < 0 || b.low < 0)
    return {-limit, limit - 1};
  if (op == Op::Xor)
    return {0, std::min<mpz_class>(limit - 1, a.high + b.high)};
  return {std::max(a.low, b.low), std::min<mpz_class>(limit - 1, a.high + b.high)};
}

/// The first and last position on each axis.
using PositionBox = std::vector<std::pair<uint64_t, uint64_t>>;

Range scanEntries(const Definition& table, const PositionBox& box) {
  const mpz_class *low = nullptr, *high = nullptr;
  std::function<void(size_t, uint64_t)> visit = [&](size_t axis, uint64_t offset) {
    if (axis == box.size()) {
      const mpz_class* entry = &(*table.entries)[offset];
      low = low != nullptr && *low <= *entry ? low : entry;
      high = high != nullptr && *high >= *entry ? high : entry;
      return;
    }
    for (uint64_t position = box[axis].first; position <= box[axis].second; ++position)
      visit(axis + 1, offset * table.axes[axis].size + position);
  };
  visit(0, 0);
  return {*low, *high};
}

/// Passes rebuild each Lookup many times, and a table may hold millions of entries.
Range scanEntriesOnce(const Definition& table, const PositionBox& box) {
  struct Scanned {
    std::weak_ptr<const std::vector<mpz_class>> entries;
    Range range;
  };
  static std::mutex mutex;
  static std::map<std::pair<const void*, PositionBox>, Scanned> cache;
  PositionBox key = box;
  for (const Axis& axis : table.axes)
    key.emplace_back(0, axis.size);
  std::lock_guard lock(mutex);
  // Dropping what is known of dead tables whenever the cache has doubled costs constant time for each scan.
  static size_t sizeAfterSweep = 0;
  if (cache.size() > 2 * sizeAfterSweep) {
    std::erase_if(cache, [](const auto& known) { return known.second.entries.expired(); });
    sizeAfterSweep = cache.size();
  }
  Scanned& scanned = cache[{table.entries.get(), key}];
  if (scanned.entries.expired())
    scanned = {table.entries, scanEntries(table, box)};
  return scanned.range;
}

} // namespace

std::optional<mpz_class> applyInteger(Op op, const mpz_class& a, const mpz_class& b) {
  mpz_class result;
  switch (op) {
  case Op::Add:
    return a + b;
  case Op::Subtract:
    return a - b;
  case Op::Multiply:
    return a * b;
  case Op::Divide:
  case Op::Modulo:
    if (b == 0)
      return std::nullopt;
    (op == Op::Divide ? mpz_fdiv_q : mpz_fdiv_r)(result.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
    return result;
  case Op::ShiftLeft:
  case Op::ShiftRight:
    if (b < 0)
      return std::nullopt;
    if (b <= maxLoweredBits)
      return op == Op::ShiftLeft ? mpz_class(a << b.get_ui()) : mpz_class(a >> b.get_ui());
    if (op == Op::ShiftLeft && a != 0)
      refuseWideInteger();
    return a < 0 ? -1 : 0;
  case Op::And:
    return a & b;
  case Op::Or:
    return a | b;
  case Op::Xor:
    return a ^ b;
  case Op::Less:
    return a < b ? 1 : 0;
  case Op::LessEqual:
    return a <= b ? 1 : 0;
  case Op::Equal:
    return a == b ? 1 : 0;
  case Op::Min:
    return std::min(a, b);
  case Op::Max:
    return std::max(a, b);
  default:
    SPC_UNREACHABLE();
  }
}

std::optional<Range> binaryRange(Op op, const Range& a, const Range& b) {
  if (isSingle(a) && isSingle(b)) {
    std::optional<mpz_class> value = applyInteger(op, a.low, b.low);
    return value ? std::optional(Range{*value, *value}) : std::nullopt;
  }
  switch (op) {
  case Op::Divide:
  case Op::Modulo:
    return divisionRange(op, a, b);
  case Op::ShiftLeft:
  case Op::ShiftRight:
    if (b.high < 0)
      return std::nullopt;
    return cornerRange(op, a, {std::max(b.low, mpz_class(0)), b.high});
  case Op::And:
  case Op::Or:
  case Op::Xor:
    return bitwiseRange(op, a, b);
  case Op::Equal:
    return Range{0, a.high < b.low || b.high < a.low ? 0 : 1};
  default:
    return cornerRange(op, a, b);
  }
}

Range selectRange(const Range& condition, const Range& ifTrue, const Range& ifFalse) {
  if (condition.low > 0 || condition.high < 0)
    return ifTrue;
  return isSingle(condition) ? ifFalse : hull(ifTrue, ifFalse);
}

Range reductionRange(Op op, const mpz_class& count, const Range& body) {
  if (op == Op::Sum)
    return {body.low * count, body.high * count};
  auto raise = [&](const mpz_class& base) {
    if (base <= 1)
      return base;
    if (count * (bitLength(base) - 1) > maxTypedBits)
      refuseWideInteger();
    mpz_class result;
    mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), count.get_ui());
    return result;
  };
  mpz_class high = raise(std::max<mpz_class>(abs(body.low), abs(body.high)));
  return {body.low >= 0 ? raise(body.low) : -high, high};
}

Range lookupRange(const Definition& table, const std::vector<Range>& indices) {
  if (table.kind != Kind::Constant)
    return table.range.value_or(Range{0, mpz_class(table.indexBound) - 1});
  constexpr uint64_t worthRemembering = 256;
  PositionBox box;
  uint64_t count = 1;
  for (size_t axis = 0; axis < indices.size(); ++axis) {
    mpz_class first = 0, last = table.axes[axis].size - 1;
    box.emplace_back(std::clamp(indices[axis].low, first, last).get_ui(),
                     std::clamp(indices[axis].high, first, last).get_ui());
    count *= box.back().second - box.back().first + 1;
  }
  return count < worthRemembering ? scanEntries(table, box) : scanEntriesOnce(table, box);
}

mpz_class applyPowerModulo(const mpz_class& base, const mpz_class& exponent, const mpz_class& modulus) {
  mpz_class result;
  if (modulus > 1 && (exponent >= 0 || gcd(base, modulus) == 1))
    mpz_powm(result.get_mpz_t(), base.get_mpz_t(), exponent.get_mpz_t(), modulus.get_mpz_t());
  return result;
}

void requireBits(const Range& range, unsigned mostBits) {
  if (std::max(bitLength(range.low), bitLength(range.high)) > mostBits)
    refuseWideInteger(mostBits);
}

} // namespace spc::ir
