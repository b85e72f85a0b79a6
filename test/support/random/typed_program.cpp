#include "test/support/random/typed_program.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <random>

namespace spc::test {
namespace {

constexpr size_t rows = 5;

/// Nothing where computing it makes the statement false.
using Entry = std::optional<mpz_class>;

/// An expression in one index, and its value at each.
struct Column {
  std::string text;
  std::vector<Entry> entries = std::vector<Entry>(rows);

  bool isWhole() const { return std::ranges::all_of(entries, &Entry::has_value); }
};

Entry floorDivision(const mpz_class& a, const mpz_class& b, bool wantsRemainder) {
  if (b == 0)
    return std::nullopt;
  mpz_class quotient, remainder;
  mpz_fdiv_qr(quotient.get_mpz_t(), remainder.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  return wantsRemainder ? remainder : quotient;
}

using Operand = const mpz_class&;
struct Operator {
  const char* form;
  Entry (*apply)(Operand, Operand);
};
const Operator operators[] = {
    {"({} + {})", [](Operand a, Operand b) -> Entry { return a + b; }},
    {"({} - {})", [](Operand a, Operand b) -> Entry { return a - b; }},
    {"({} * {})", [](Operand a, Operand b) -> Entry { return a * b; }},
    {"div({}, {})", [](Operand a, Operand b) { return floorDivision(a, b, false); }},
    {"({} % {})", [](Operand a, Operand b) { return floorDivision(a, b, true); }},
    {"({} & {})", [](Operand a, Operand b) -> Entry { return a & b; }},
    {"({} | {})", [](Operand a, Operand b) -> Entry { return a | b; }},
    {"xor({}, {})", [](Operand a, Operand b) -> Entry { return a ^ b; }},
    {"min({}, {})", [](Operand a, Operand b) -> Entry { return std::min(a, b); }},
    {"max({}, {})", [](Operand a, Operand b) -> Entry { return std::max(a, b); }},
    {"abs({} - {})", [](Operand a, Operand b) -> Entry { return abs(a - b); }},
};
const Operator comparisons[] = {
    {"({} < {})", [](Operand a, Operand b) -> Entry { return a < b; }},
    {"({} <= {})", [](Operand a, Operand b) -> Entry { return a <= b; }},
    {"({} > {})", [](Operand a, Operand b) -> Entry { return a > b; }},
    {"({} >= {})", [](Operand a, Operand b) -> Entry { return a >= b; }},
    {"({} == {})", [](Operand a, Operand b) -> Entry { return a == b; }},
    {"({} != {})", [](Operand a, Operand b) -> Entry { return a != b; }},
};

class TypedGenerator {
public:
  TypedGenerator(uint64_t seed, unsigned bits) : random_(seed), bits_(bits) {}

  TypedProgram generate(const std::string& field) {
    program_.source = "field " + field + ";\n";
    for (const char* name : {"a", "b", "c", "d"})
      declareData(name);
    TypedProgram::Tables outputs;
    for (unsigned statement = 0, count = 1 + below(3); statement < count; ++statement) {
      std::string name = fmt::format("v{}", statement);
      Column column = expression("i", 1 + below(3));
      program_.source += fmt::format("vertex {0}[i: {1}]{2} = {3};\noutput {0};\n", name, rows,
                                     narrowing(column), column.text);
      holds_ = holds_ && column.isWhole();
      for (const Entry& entry : column.entries)
        outputs[name].push_back(entry.value_or(0));
      tables_[name] = outputs[name];
    }
    if (below(3) == 0)
      declareAssert();
    if (holds_)
      program_.outputs = outputs;
    return program_;
  }

private:
  unsigned below(unsigned bound) { return random_() % bound; }

  mpz_class numberBelow(const mpz_class& bound) {
    mpz_class number;
    for (size_t word = 0; word <= mpz_size(bound.get_mpz_t()); ++word)
      number = (number << 64) + random_();
    return number % bound;
  }

  void declareData(const std::string& name) {
    unsigned width = 1 + below(below(2) == 0 ? 4 : bits_);
    mpz_class size = mpz_class(1) << width;
    if (below(2) == 0)
      size = 1 + numberBelow(size);
    mpz_class lows[] = {0, 0, -size / 2, 1, -size, numberBelow(4 * size) - 2 * size}, low = lows[below(6)];
    program_.source += fmt::format("{} {}[{}]: {}..{};\n", below(4) == 0 ? "input" : "witness", name, rows,
                                   low.get_str(), mpz_class(low + size).get_str());
    for (size_t row = 0; row < rows; ++row) {
      mpz_class choices[] = {low, low + size - 1, std::clamp<mpz_class>(0, low, low + size - 1),
                             low + numberBelow(size), low + numberBelow(size)};
      program_.inputs[name].push_back(choices[below(5)]);
    }
    tables_[name] = program_.inputs[name];
  }

  /// A type that the entries just fit, or just fail to.
  std::string narrowing(const Column& column) {
    if (!column.isWhole() || below(3) != 0)
      return "";
    auto [least, greatest] = std::ranges::minmax(column.entries);
    bool fails = *least != *greatest && below(6) == 0, failsBelow = below(2) == 0;
    holds_ = holds_ && !fails;
    return fmt::format(": {}..{}", mpz_class(*least + (fails && failsBelow)).get_str(),
                       mpz_class(*greatest + (!fails || failsBelow)).get_str());
  }

  /// One that holds at most rows, so that some are true and the others only just false.
  void declareAssert() {
    Column best = condition("i", 2);
    auto trueRows = [](const Column& column) { return std::ranges::count(column.entries, Entry(1)); };
    for (unsigned attempt = 0; attempt < 4; ++attempt)
      best = std::ranges::max(best, condition("i", 2), {}, trueRows);
    program_.source += fmt::format("assert forall(i: {}) {};\n", rows, best.text);
    holds_ = holds_ && trueRows(best) == rows;
  }

  static Column columnOf(std::string text, const std::function<Entry(size_t)>& entry) {
    Column column{std::move(text)};
    for (size_t row = 0; row < rows; ++row)
      column.entries[row] = entry(row);
    return column;
  }

  static Column applied(const Operator& op, const Column& a, const Column& b) {
    return columnOf(fmt::format(fmt::runtime(op.form), a.text, b.text), [&](size_t row) {
      return a.entries[row] && b.entries[row] ? op.apply(*a.entries[row], *b.entries[row]) : std::nullopt;
    });
  }

  static Column chosen(std::string text, const Column& condition, const Column& ifTrue,
                       const Column& ifFalse) {
    return columnOf(std::move(text), [&](size_t row) {
      return !condition.entries[row] ? std::nullopt
                                     : (*condition.entries[row] != 0 ? ifTrue : ifFalse).entries[row];
    });
  }

  static Column constant(const mpz_class& value) {
    return columnOf("(" + value.get_str() + ")", [&](size_t) { return value; });
  }

  Column partner(const std::string& index, unsigned depth) {
    if (below(3) != 0)
      return expression(index, depth);
    if (below(5) == 0)
      return columnOf("(" + index + " + 1)", [](size_t row) { return mpz_class(row + 1); });
    mpz_class power = mpz_class(1) << below(bits_),
              choices[] = {power, 2 * power - 1, 1 + numberBelow(power), -1 - numberBelow(power)};
    return constant(choices[below(4)]);
  }

  Column condition(const std::string& index, unsigned depth) {
    if (depth == 0 || below(3) != 0) {
      Column left = expression(index, depth == 0 ? 0 : depth - 1), right = partner(index, 0);
      return applied(comparisons[below(std::size(comparisons))], left, right);
    }
    Column left = condition(index, depth - 1), right = condition(index, depth - 1);
    switch (below(3)) {
    case 0:
      return chosen(fmt::format("({} && {})", left.text, right.text), left, right, constant(0));
    case 1:
      return chosen(fmt::format("({} || {})", left.text, right.text), left, constant(1), right);
    default:
      return chosen(fmt::format("(!{})", left.text), left, constant(0), constant(1));
    }
  }

  /// `table[key]`, at times in a branch that is taken only if the key is in range.
  Column lookup(const std::string& index, unsigned depth) {
    auto table = std::next(tables_.begin(), below(tables_.size()));
    Column key = expression(index, depth);
    bool isGuarded = below(2) == 0;
    if (!isGuarded)
      key = applied(operators[4], key, constant(below(8) == 0 ? rows + 1 : rows));
    auto isInside = [&](size_t row) { return *key.entries[row] >= 0 && *key.entries[row] < rows; };
    std::string text =
        fmt::format(fmt::runtime(isGuarded ? "(if {1} >= 0 && {1} < {2} then {0}[{1}] else 7)" : "{0}[{1}]"),
                    table->first, key.text, rows);
    return columnOf(text, [&](size_t row) -> Entry {
      if (key.entries[row] && isInside(row))
        return table->second[key.entries[row]->get_ui()];
      return key.entries[row] && isGuarded ? Entry(7) : std::nullopt;
    });
  }

  Column overAllRows(const std::string& index, unsigned depth) {
    std::string inner = index + "i";
    Column term = expression(inner, depth), key = expression(inner, 0);
    std::vector<Entry> sorted = term.entries;
    std::ranges::sort(sorted);
    std::string table = fmt::format("[{} for {}: {}]", term.text, inner, rows);
    auto whole = [&](std::string text, const std::function<mpz_class(size_t)>& entry) {
      return columnOf(std::move(text),
                      [&](size_t row) { return term.isWhole() ? Entry(entry(row)) : std::nullopt; });
    };
    auto total = [&](const std::function<bool(size_t)>& counts) {
      mpz_class sum;
      for (size_t row = 0; row < rows; ++row)
        sum += counts(row) ? *term.entries[row] : 0;
      return sum;
    };
    switch (below(5)) {
    case 0:
      return whole("max(" + table + ")", [&](size_t) { return *sorted.back(); });
    case 1:
      return whole("min(" + table + ")", [&](size_t) { return *sorted.front(); });
    case 2:
      return whole(fmt::format("sort({})[{}]", table, index), [&](size_t row) { return *sorted[row]; });
    case 3:
      return whole(fmt::format("(sum({0}: {1}) ({0} <= {2}) * {3})", inner, rows, index, term.text),
                   [&](size_t last) { return total([&](size_t row) { return row <= last; }); });
    default:
      return whole(
          fmt::format("(sum({0}: {1}) ({2} == {3} - 1) * {4})", inner, rows, key.text, index, term.text),
          [&](size_t group) { return total([&](size_t row) { return *key.entries[row] + 1 == group; }); });
    }
  }

  Column shifted(const std::string& index, const Column& value) {
    unsigned amount = below(bits_), kind = below(4);
    const char* forms[] = {"({0} >> {1})", "({0} << {1})", "({0} >> ({1} + 2 * {2}))",
                           "(({0} >> ({1} + 2 * {2})) & 1)"};
    return columnOf(
        fmt::format(fmt::runtime(forms[kind]), value.text, amount, index), [&](size_t row) -> Entry {
          const Entry& entry = value.entries[row];
          if (!entry || kind < 2)
            return !entry ? entry : kind == 0 ? mpz_class(*entry >> amount) : mpz_class(*entry << amount);
          mpz_class moved = *entry >> (amount + 2 * row);
          return kind == 2 ? moved : mpz_class(moved & 1);
        });
  }

  Column expression(const std::string& index, unsigned depth) {
    if (depth == 0) {
      auto table = std::next(tables_.begin(), below(tables_.size()));
      return columnOf(fmt::format("{}[{}]", table->first, index),
                      [&](size_t row) { return table->second[row]; });
    }
    switch (below(10)) {
    case 0:
      return condition(index, depth);
    case 1: {
      Column test = condition(index, depth - 1), ifTrue = expression(index, depth - 1),
             ifFalse = partner(index, depth - 1);
      return chosen(fmt::format("(if {} then {} else {})", test.text, ifTrue.text, ifFalse.text), test,
                    ifTrue, ifFalse);
    }
    case 2: {
      Column dividend = partner(index, depth - 1), divisor = expression(index, depth - 1),
             quotient = applied(operators[3 + below(2)], dividend, divisor);
      return chosen(fmt::format("(if {} != 0 then {} else -1)", divisor.text, quotient.text), divisor,
                    quotient, constant(-1));
    }
    case 3:
      return lookup(index, depth - 1);
    case 4:
      return overAllRows(index, depth - 1);
    case 5:
      return shifted(index, expression(index, depth - 1));
    default: {
      Column left = expression(index, depth - 1), right = partner(index, depth - 1);
      return applied(operators[below(std::size(operators))], left, right);
    }
    }
  }

  std::mt19937_64 random_;
  unsigned bits_;
  TypedProgram program_;
  TypedProgram::Tables tables_;
  bool holds_ = true;
};

} // namespace

TypedProgram randomTypedProgram(uint64_t seed, const std::string& field, unsigned bits) {
  return TypedGenerator(seed, bits).generate(field);
}

} // namespace spc::test
