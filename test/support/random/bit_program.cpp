#include "test/support/random/bit_program.h"

#include <fmt/format.h>

#include <array>
#include <random>
#include <vector>

namespace spc::test {
namespace {

/// Every table has the axes b, t and k, in that order.
class BitProgramWriter {
public:
  explicit BitProgramWriter(uint64_t seed) : random_(seed) {
    sizes_[2] = pick<uint64_t>({32, 32, 64, 8, 16, 5, 24, 1});
    sizes_[1] = pick<uint64_t>({16, 16, 8, 13, 3, 1});
    uint64_t entries = pick<uint64_t>({1 << 14, 1 << 14, 1 << 15, 1 << 11, 1 << 7});
    sizes_[0] = std::max<uint64_t>(entries / std::bit_ceil(sizes_[1]) / std::bit_ceil(sizes_[2]), 1);
    sizes_[0] -= below(2) * below(sizes_[0] / 2 + 1);
  }

  std::string write() {
    std::string shape = fmt::format("{}", fmt::join(sizes_, ", "));
    text_ = fmt::format("field binary(1);\nwitness x[{0}];\n{1} y[{0}];\nwitness s;\ninput c[{2}, {3}];\n"
                        "input wire[{2}]: {2};\nfn word(row) = sum(j: len(row)) (int(row[j]) << j);\n",
                        shape, below(3) == 0 ? "input" : "witness", sizes_[1], sizes_[2]);
    for (uint64_t count = 2 + below(3); count-- > 0;)
      declare();
    for (const std::string& table : {tables_.back(), pick(tables_)})
      output(table);
    return text_;
  }

private:
  static constexpr std::array<const char*, 3> names = {"b", "t", "k"};

  uint64_t below(uint64_t bound) { return random_() % bound; }
  template <class Item>
  Item pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }
  std::string binder(size_t axis) const { return fmt::format("{}: {}", names[axis], sizes_[axis]); }
  std::string binders() const { return fmt::format("{}, {}, {}", binder(0), binder(1), binder(2)); }

  std::string index(size_t axis) {
    const char *own = names[axis], *other = names[(axis + 1 + below(2)) % 3];
    uint64_t size = sizes_[axis];
    switch (below(16)) {
    case 0:
    case 1:
    case 2:
    case 3:
      return fmt::format("({} + {}) % {}", own, below(size), size);
    case 4:
      return fmt::format("{} - {}", size - 1, own);
    case 5:
      return pick<std::string>({std::to_string(below(size)), fmt::format("div({}, 2)", own)});
    case 6:
      return pick<std::string>(
          {fmt::format("({} + 3 * {}) % {}", own, other, size), fmt::format("{} % {}", other, size)});
    case 7:
      return axis == 1 ? "wire[t]" : own;
    default:
      return own;
    }
  }

  std::string atom() {
    size_t axis = below(3);
    switch (below(10)) {
    case 0:
      return fmt::format("({} {} {})", names[axis], pick<std::string>({"<", "==", ">="}),
                         below(sizes_[axis]));
    case 1:
      return pick<std::string>({"c[t, k]", "s", "1"});
    default:
      // The arguments of one call are evaluated in no fixed order.
      std::array<std::string, 4> parts = {pick(tables_), index(0), index(1), index(2)};
      return fmt::format("{}[{}, {}, {}]", parts[0], parts[1], parts[2], parts[3]);
    }
  }

  std::string expression(unsigned depth) {
    if (depth == 0 || below(5) == 0)
      return atom();
    std::array<std::string, 3> parts = {expression(depth - 1), below(5) < 2 ? "*" : "+",
                                        expression(depth - 1)};
    return fmt::format("({})", fmt::join(parts, " "));
  }

  void declare() {
    std::string name = fmt::format("v{}", tables_.size()), body = expression(1 + below(3));
    auto line = std::back_inserter(text_);
    switch (below(5)) {
    case 0:
      fmt::format_to(line, "hint {0}[{1}] = {2};\nassert forall({1}) {0}[b, t, k] == {2};\n", name, binders(),
                     body);
      break;
    case 1:
      // A running sum of words, and the carries of each step.
      fmt::format_to(
          line,
          "hint {0}[{1}] = ((word({2}[b, t]) + (if b == 0 then 0 else word({0}[b - 1, t]))) >> k) & 1;\n"
          "if 1 {{ let before = [(b > 0) * {0}[(b + {3} - 1) % {3}, t, k] for {1}];\n"
          "  vertex carry[{1}] = {0}[b, t, k] + {2}[b, t, k] + before[b, t, k];\n"
          "  assert forall({1}) (k + 1 < {4}) * (carry[b, t, (k + 1) % {4}] + carry[b, t, k] +\n"
          "    ({2}[b, t, k] + carry[b, t, k]) * (before[b, t, k] + carry[b, t, k])) == 0; }}\n",
          name, binders(), pick(tables_), sizes_[0], sizes_[2]);
      break;
    default:
      fmt::format_to(line, "vertex {}[{}] = {};\n", name, binders(), body);
    }
    tables_.push_back(name);
  }

  /// Sums over one axis or more.
  void output(const std::string& table) {
    uint64_t summed = 1 + below(7);
    std::array<std::vector<std::string>, 2> byRole;
    for (size_t axis = 0; axis < 3; ++axis)
      byRole[summed >> axis & 1].push_back(binder(axis));
    std::string sum =
        fmt::format("sum({}) ({}[b, t, k] * {})", fmt::join(byRole[1], ", "), table, expression(1));
    text_ +=
        fmt::format("output o{} = {};\n", text_.size(),
                    byRole[0].empty() ? sum : fmt::format("[{} for {}]", sum, fmt::join(byRole[0], ", ")));
  }

  std::mt19937_64 random_;
  std::array<uint64_t, 3> sizes_{};
  std::vector<std::string> tables_ = {"x", "y"};
  std::string text_;
};

} // namespace

std::string randomBitProgram(uint64_t seed) { return BitProgramWriter(seed).write(); }

} // namespace spc::test
