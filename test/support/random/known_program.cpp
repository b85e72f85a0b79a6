#include "test/support/random/known_program.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>

namespace spc::test {
namespace {

using fmt::format;

int64_t total(const Numbers& numbers) { return std::accumulate(numbers.begin(), numbers.end(), int64_t{0}); }

KnownTable mapped(std::string text, const KnownTable& table, const std::function<int64_t(int64_t)>& map) {
  return tabulated(std::move(text), table.shape, [&](const Extents& at) { return map(table.at(at)); });
}

KnownTable asVector(const KnownTable& table) {
  if (table.shape.size() == 1)
    return table;
  return {format("flatten({})", table.text), {static_cast<unsigned>(table.entries.size())}, table.entries};
}

/// An integer in a hint.
struct KnownInteger {
  std::string text;
  /// Nothing if computing it faults.
  std::optional<int64_t> value;
};

class KnownProgramWriter {
public:
  explicit KnownProgramWriter(uint64_t seed) : random_(seed) {}

  KnownProgram write() {
    line("import std.compare; import std.linalg; import std.lookup; import std.nn; import std.stats;");
    for (unsigned count = 1 + below(3); count > 0; --count)
      declareTable();
    for (unsigned count = 2 + below(3); count > 0; --count)
      use(view());
    return program_;
  }

private:
  unsigned below(size_t bound) { return random_() % bound; }
  std::string freshName(const char* stem) { return stem + std::to_string(names_++); }
  void line(const std::string& text) { program_.source += text + "\n"; }

  void declareTable() {
    constexpr unsigned bound = 5;
    Extents shape(1 + below(5) / 2);
    std::ranges::generate(shape, [&] { return 1 + below(shape.size() == 1 ? 9 : 4); });
    KnownTable table = tabulated(freshName("t"), shape, [&](const Extents&) { return below(bound); });
    std::string head = format("{}[{}]", table.text, fmt::join(shape, ", "));
    const std::string declarations[] = {format("let {} = {};", table.text, table.literal()),
                                        format("input {};", head),
                                        format("input sparse {};", head),
                                        format("input {}: {};", head, bound),
                                        format("witness {};", head),
                                        format("witness {};", head)};
    unsigned form = below(std::size(declarations));
    line(declarations[form]);
    if (form != 0)
      program_.inputs[table.text] = table.entries;
    tables_.push_back(table);
    if (below(2) == 0)
      declareComputed(view());
  }

  void declareComputed(const KnownTable& from) {
    std::string name = freshName("c");
    bool isHint = below(3) == 0;
    line(format("{} {}[i: shape({})] = {}[i] + 1;", isHint ? "hint" : "vertex", name, from.text, from.text));
    tables_.push_back(mapped(name, from, [](int64_t entry) { return entry + 1; }));
  }

  /// Some steps get a name, so that the text stays short.
  KnownTable view() {
    KnownTable table = tables_[below(tables_.size())];
    for (unsigned steps = 1 + below(5) / 2; steps > 0; --steps) {
      table = randomView(table, random_);
      if (table.text.size() > 30 || below(3) == 0) {
        std::string name = freshName("v");
        line(format("let {} = {};", name, table.text));
        table.text = name;
      }
    }
    return table;
  }

  void show(const KnownTable& table) {
    std::string name = freshName("o");
    line(format("output {} = {};", name, table.text));
    program_.outputs[name] = table.entries;
  }

  void use(const KnownTable& table) {
    unsigned form = below(10);
    if (form == 0)
      show(table);
    else if (form == 1)
      line(format("assert {} == {};", table.text, table.literal()));
    else if (form <= 3)
      search(table);
    else if (form <= 5)
      computeInHint(table);
    else if (form <= 7)
      callOnEntries(table);
    else
      callOnVector(asVector(table));
  }

  void search(const KnownTable& table) {
    constexpr unsigned sought = 6;
    bool counts = below(2) == 0;
    std::string name = freshName("h");
    line(format("hint {}[e: {}] = {}({}, e);", name, sought, counts ? "count" : "find", table.text));
    show(
        tabulated(format("[{}[e] + 1 for e: {}]", name, sought), {sought}, [&](const Extents& at) -> int64_t {
          if (counts)
            return std::ranges::count(table.entries, at[0]) + 1;
          auto found = std::ranges::find(table.entries, at[0]);
          return found == table.entries.end() ? 0 : found - table.entries.begin() + 1;
        }));
  }

  std::string privateInteger(int64_t value) {
    std::string name = freshName("x");
    line(format("witness {};", name));
    program_.inputs[name] = {value};
    return format("int({})", name);
  }

  /// At private indices, which now and then lie just past the view.
  KnownInteger privateRead(const KnownTable& table) {
    Extents position;
    std::vector<std::string> indices;
    bool isInside = true;
    for (unsigned size : table.shape) {
      position.push_back(below(5) == 0 ? size : below(size));
      isInside = isInside && position.back() < size;
      indices.push_back(privateInteger(position.back()));
    }
    return {format("int({}[{}])", table.text, fmt::join(indices, below(2) == 0 ? ", " : "][")),
            isInside ? std::optional(table.at(position)) : std::nullopt};
  }

  /// Most of these fold, and must fault all the same. The last three must not, where they skip `inner`.
  KnownInteger around(KnownInteger inner) {
    auto from = [&](const char* pattern, const std::function<std::optional<int64_t>(int64_t)>& result) {
      return KnownInteger{format(fmt::runtime(pattern), inner.text),
                          inner.value ? result(*inner.value) : std::nullopt};
    };
    auto onlyIf = [](bool isValid, int64_t value) { return isValid ? std::optional(value) : std::nullopt; };
    unsigned form = below(14), isTaken = below(2);
    // These may fault themselves. The compiler would refuse a fault that it could foresee, so a private zero
    // hides the operand's range.
    if (form >= 5 && form <= 9)
      inner.text = format("({} + signed({}))", inner.text, privateInteger(0));
    switch (form) {
    case 0:
      return from("(0 * {})", [](int64_t) { return 0; });
    case 1:
      return from("({0} - {0} + 1)", [](int64_t) { return 1; });
    case 2:
      return from("({} >= 0)", [](int64_t) { return 1; });
    case 3:
      return from("({}^0)", [](int64_t) { return 1; });
    case 4:
      return from("(if {} % 2 then 3 else 3)", [](int64_t) { return 3; });
    case 5:
      return from("div(0, {})", [&](int64_t value) { return onlyIf(value != 0, 0); });
    case 6:
      return from("(0 >> ({} - 1))", [&](int64_t value) { return onlyIf(value >= 1, 0); });
    case 7:
      return from("int(0 * element({} - 1))", [&](int64_t value) { return onlyIf(value >= 1, 0); });
    case 8:
      return from("[4 for k: 3][{}]", [&](int64_t value) { return onlyIf(value < 3, 4); });
    case 9:
      return from("(sum(k: 2) div(0, {} + k - 2))",
                  [&](int64_t value) { return onlyIf(value != 1 && value != 2, 0); });
    case 10:
      return from("[k * {} for k: 2][0]", [](int64_t) { return 0; });
    case 11:
      return {format("(if {} then {} else 2)", privateInteger(isTaken), inner.text),
              isTaken != 0 ? inner.value : 2};
    case 12:
      return {format("({} && {} >= 0)", privateInteger(isTaken), inner.text),
              isTaken != 0 ? onlyIf(inner.value.has_value(), 1) : 0};
    default:
      return {format("[if k == 1 then {} else 2 for k: 2][{}]", inner.text, privateInteger(isTaken)),
              isTaken != 0 ? inner.value : 2};
    }
  }

  void computeInHint(const KnownTable& table) {
    KnownInteger integer = privateRead(table);
    for (unsigned count = below(4); count > 0; --count)
      integer = around(integer);
    std::string name = freshName("h");
    line(format("hint {} = {};", name, integer.text));
    show({name, {}, {integer.value.value_or(0)}});
    program_.faults = program_.faults || !integer.value;
  }

  void callOnEntries(const KnownTable& table) {
    const std::string& text = table.text;
    int64_t greatest = std::ranges::max(table.entries);
    auto bins = static_cast<unsigned>(greatest + 1);
    switch (below(7)) {
    case 0:
      return show({format("sum_of({})", text), {}, {total(table.entries)}});
    case 1:
      return show(mapped(format("is_equal({}, 2)", text), table, [](int64_t entry) { return entry == 2; }));
    case 2:
      return show(mapped(format("is_less({}, 3, 6)", text), table, [](int64_t entry) { return entry < 3; }));
    case 3:
      return show(
          mapped(format("divide({}, 3, 5)[1]", text), table, [](int64_t entry) { return entry % 3; }));
    case 4:
      return show(
          mapped(format("rescaled_relu({}, 1, 7)", text), table, [](int64_t entry) { return entry / 2; }));
    case 5:
      return line(format("assert_below({}, {});", text, bins));
    default:
      return show(tabulated(format("histogram({}, {})", text, bins), {bins},
                            [&](const Extents& at) { return std::ranges::count(table.entries, at[0]); }));
    }
  }

  void callOnVector(const KnownTable& vector) {
    const Numbers& entries = vector.entries;
    const std::string& text = vector.text;
    auto upTo = [&](const Extents& at) { return total({entries.begin(), entries.begin() + at[0] + 1}); };
    KnownTable sorted = vector;
    std::ranges::sort(sorted.entries);
    unsigned position = below(entries.size());
    switch (below(6)) {
    case 0:
      return show(tabulated(format("running_sums({})", text), vector.shape, upTo));
    case 1:
      return show({format("dot({}, {})", text, sorted.literal()),
                   {},
                   {std::inner_product(entries.begin(), entries.end(), sorted.entries.begin(), int64_t{0})}});
    case 2:
      return line(format("assert_permutation({}, {});", text, sorted.literal()));
    case 3:
      return line(format("assert_in({}, {});", sorted.literal(), text));
    case 4:
      return show({format("look_up({}, [{}, 0])", text, position), {2}, {entries[position], entries[0]}});
    default:
      return show(
          {format("argmax([{}], 6)", text), {1}, {std::ranges::max_element(entries) - entries.begin()}});
    }
  }

  std::mt19937_64 random_;
  KnownProgram program_;
  std::vector<KnownTable> tables_;
  unsigned names_ = 0;
};

} // namespace

KnownProgram knownProgram(uint64_t seed) { return KnownProgramWriter(seed).write(); }

} // namespace spc::test
