#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"

#include <algorithm>
#include <unordered_map>

namespace spc::ir {
namespace {

/// Finds an integer's extremes by halving whichever box of variable values could hold the best.
class ExtremeSearch {
public:
  ExtremeSearch(const Circuit& circuit, Expr integer)
      : circuit_(circuit), variables_(integer->freeVariables), order_(postOrder(integer, isOpaque)) {}

  /// An upper bound on sign * integer.
  mpz_class bound(int sign) {
    constexpr size_t nodeBudget = size_t{1} << 20;
    std::vector<Box> heap;
    auto worse = [](const Box& a, const Box& b) {
      return a.bound != b.bound ? a.bound < b.bound : a.splits < b.splits;
    };
    auto add = [&](Box box) {
      const Range& range = evaluate(box);
      box.bound = sign > 0 ? range.high : -range.low;
      heap.push_back(std::move(box));
      std::push_heap(heap.begin(), heap.end(), worse);
    };
    Box whole;
    for (Expr variable : variables_)
      whole.sides.push_back({0, variable->axis.size - 1});
    add(whole);
    for (size_t spent = 0; spent < nodeBudget; spent += 2 * order_.size()) {
      Box lower = heap.front();
      auto widest =
          std::ranges::max_element(lower.sides, {}, [](Side side) { return side.last - side.first; });
      if (widest == lower.sides.end() || widest->first == widest->last)
        break;
      std::pop_heap(heap.begin(), heap.end(), worse);
      heap.pop_back();
      ++lower.splits;
      Box upper = lower;
      widest->last = widest->first + (widest->last - widest->first) / 2;
      upper.sides[widest - lower.sides.begin()].first = widest->last + 1;
      add(std::move(lower));
      add(std::move(upper));
    }
    return heap.front().bound;
  }

  uint64_t work() const { return work_; }

private:
  struct Side {
    uint64_t first, last;
  };
  struct Box {
    std::vector<Side> sides;
    mpz_class bound;
    unsigned splits = 0;
  };

  static bool isOpaque(Expr node) {
    return node->op == Op::Constant || node->op == Op::Within || node->op == Op::PowerModulo ||
           isReduction(node) ||
           std::ranges::any_of(node->operands, [](Expr operand) { return operand->type == Type::Element; });
  }

  const Range& evaluate(const Box& box) {
    work_ += order_.size();
    for (size_t i = 0; i < variables_.size(); ++i)
      ranges_[variables_[i]] = {box.sides[i].first, box.sides[i].last};
    for (Expr node : order_)
      if (node->op != Op::Variable)
        ranges_[node] = isOpaque(node) ? node->range : fromOperands(node);
    return ranges_.at(order_.back());
  }

  Range fromOperands(Expr node) const {
    auto operand = [&](size_t i) -> const Range& { return ranges_.at(node->operands[i]); };
    if (node->op == Op::Typed)
      return operand(0);
    if (node->op == Op::Select)
      return selectRange(operand(0), operand(1), operand(2));
    if (node->op != Op::Lookup) {
      Range range = binaryRange(node->op, operand(0), operand(1)).value_or(node->range);
      return {std::max(range.low, node->range.low), std::min(range.high, node->range.high)};
    }
    std::vector<Range> indices;
    indices.reserve(node->operands.size());
    for (size_t i = 0; i < node->operands.size(); ++i)
      indices.push_back(operand(i));
    return lookupRange(circuit_.tables[node->id], indices);
  }

  const Circuit& circuit_;
  Exprs variables_, order_;
  std::unordered_map<Expr, Range> ranges_;
  uint64_t work_ = 0;
};

} // namespace

Range tightRange(const Circuit& circuit, Expr integer, uint64_t* work) {
  AffineForm form = affineForm(integer);
  Range range{form.constant, form.constant};
  bool exact = true;
  for (const auto& [term, coefficient] : form.terms) {
    range.low += coefficient * (coefficient > 0 ? term->range.low : term->range.high);
    range.high += coefficient * (coefficient > 0 ? term->range.high : term->range.low);
    exact = exact && term->op == Op::Variable;
  }
  if (exact)
    return range;
  ExtremeSearch search(circuit, integer);
  range = {std::max<mpz_class>(range.low, -search.bound(-1)), std::min(range.high, search.bound(1))};
  if (work != nullptr)
    *work += search.work();
  return range;
}

} // namespace spc::ir
