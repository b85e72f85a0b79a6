#include "compiler/plan/forms/relation.h"

#include <algorithm>
#include <limits>

// The automaton reads bits from the least significant up. Its state is each constraint's sum so far,
// less the low bits that no later bit can change: a carry.
namespace spc::plan {
namespace {

struct Digit {
  unsigned unknown, bit;
  int place;
};

/// What the digits from some point on can still add to a constraint.
struct Outlook {
  int64_t least = 0, greatest = 0;
  /// All that they add is a multiple of 2^settledBits.
  unsigned settledBits = mostUnknownBits + 2;
};

constexpr int64_t alreadyMet = std::numeric_limits<int64_t>::max();

int twos(const mpz_class& number) { return static_cast<int>(mpz_scan1(number.get_mpz_t(), 0)); }

// Bits that meet in a constraint with equal weight should be read together.
std::vector<Digit> orderDigits(const std::vector<Relation::Unknown>& unknowns,
                               const std::vector<Relation::Constraint>& constraints) {
  std::vector<std::optional<int>> shifts(unknowns.size());
  for (auto constraint = constraints.rbegin(); constraint != constraints.rend(); ++constraint) {
    if (constraint->form.coefficients.size() < 2)
      continue;
    int level = 0;
    for (const auto& [unknown, coefficient] : constraint->form.coefficients)
      if (shifts[unknown])
        level = *shifts[unknown] - twos(coefficient);
    for (const auto& [unknown, coefficient] : constraint->form.coefficients)
      if (!shifts[unknown])
        shifts[unknown] = level + twos(coefficient);
  }
  std::vector<Digit> digits;
  for (unsigned unknown = 0; unknown < unknowns.size(); ++unknown)
    for (unsigned bit = 0; bit < unknowns[unknown].where.bits; ++bit)
      digits.push_back({unknown, bit, shifts[unknown].value_or(0) + static_cast<int>(bit)});
  std::ranges::sort(digits, {}, [](const Digit& digit) { return std::pair(digit.place, digit.unknown); });
  return digits;
}

bool fitsInWord(const Relation::Constraint& constraint, const std::vector<Relation::Unknown>& unknowns) {
  mpz_class reach = abs(constraint.form.constant);
  for (const auto& [unknown, coefficient] : constraint.form.coefficients)
    reach += abs(coefficient) << unknowns[unknown].where.bits;
  return reach < powerOfTwo(mostUnknownBits + 1);
}

int64_t increment(const Relation::Constraint& constraint, const Digit& digit) {
  auto found = constraint.form.coefficients.find(digit.unknown);
  return found == constraint.form.coefficients.end() ? 0 : found->second.get_si() * (int64_t{1} << digit.bit);
}

std::vector<Outlook> outlooksOf(const Relation::Constraint& constraint, const std::vector<Digit>& digits) {
  std::vector<Outlook> outlooks(digits.size() + 1);
  for (size_t i = digits.size(); i-- > 0;) {
    int64_t step = increment(constraint, digits[i]);
    const Outlook& later = outlooks[i + 1];
    outlooks[i] = {later.least + std::min<int64_t>(step, 0), later.greatest + std::max<int64_t>(step, 0),
                   std::min<unsigned>(later.settledBits, std::countr_zero(static_cast<uint64_t>(step)))};
  }
  return outlooks;
}

/// Empty if the constraint can no longer be met.
std::optional<int64_t> carryOf(int64_t sum, const Outlook& outlook, bool isEquality) {
  if (sum + outlook.greatest < 0)
    return std::nullopt;
  auto carry = static_cast<int64_t>(static_cast<uint64_t>(sum) & ~lowMask(outlook.settledBits));
  if (!isEquality)
    return sum + outlook.least >= 0 ? alreadyMet : carry;
  if (carry != sum || sum + outlook.least > 0)
    return std::nullopt;
  return carry;
}

} // namespace

std::optional<abi::Automaton> Relation::compile(uint64_t alternative) const {
  // A state costs the verifier about as much as several vectorised entries. A small automaton always pays,
  // and a huge one never does. These belong to the protocol: a vertex that reads through a link with no
  // automaton may pass its claims on without a sumcheck.
  constexpr uint64_t entriesPerState = 8, statesAlwaysAllowed = 512, mostStates = 20000;
  uint64_t budget = std::clamp(alternative / entriesPerState, statesAlwaysAllowed, mostStates);
  std::vector<Digit> digits = orderDigits(unknowns_, constraints_);
  if (digits.empty() ||
      !std::ranges::all_of(constraints_, [&](const Constraint& c) { return fitsInWord(c, unknowns_); }))
    return std::nullopt;

  using State = std::vector<int64_t>;
  std::vector<std::vector<Outlook>> outlooks;
  std::vector<State> states(1);
  for (const Constraint& constraint : constraints_) {
    outlooks.push_back(outlooksOf(constraint, digits));
    states[0].push_back(constraint.form.constant.get_si());
  }

  abi::Automaton automaton;
  for (size_t read = 0; read < digits.size(); ++read) {
    const Unknown& unknown = unknowns_[digits[read].unknown];
    abi::Automaton::Layer layer{unknown.side,
                                static_cast<uint8_t>(unknown.where.firstBit + digits[read].bit)};
    std::map<State, int32_t> numbers;
    std::vector<State> nextStates;
    auto advance = [&](State state, bool bit) {
      for (size_t c = 0; c < state.size(); ++c) {
        if (state[c] == alreadyMet)
          continue;
        auto carry = carryOf(state[c] + (bit ? increment(constraints_[c], digits[read]) : 0),
                             outlooks[c][read + 1], constraints_[c].isEquality);
        if (!carry)
          return -1;
        state[c] = *carry;
      }
      auto [entry, isNew] = numbers.try_emplace(state, nextStates.size());
      if (isNew)
        nextStates.push_back(state);
      return entry->second;
    };
    if (states.size() > budget)
      return std::nullopt;
    budget -= states.size();
    for (const State& state : states)
      for (bool bit : {false, true})
        layer.next.push_back(advance(state, bit));
    layer.nextStates = nextStates.size();
    automaton.layers.push_back(std::move(layer));
    states = std::move(nextStates);
  }
  return automaton;
}

} // namespace spc::plan
