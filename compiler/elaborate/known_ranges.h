#pragma once

#include "compiler/ir/builder.h"

#include <tuple>
#include <unordered_map>

// What the asserts of a circuit are known to say about the size of its field elements. The standard library
// asks, so that it neither asserts a range twice nor trusts one that nobody asserts.
//
// An element *lies in* a range of integers if it is the image of one of them under the ring map. The ring map
// respects + and *, so interval arithmetic carries ranges from operands to results, whether or not they wrap.
//
// An expression stands for all its entries, as its free variables run over their axes. Every answer errs
// toward knowing less.
namespace spc::elaborate {

class KnownRanges {
public:
  explicit KnownRanges(const ir::Builder& builder) : builder_(builder) {}

  /// The caller vouches that the asserts put these elements in the range.
  void record(ir::Expr elements, const ir::Range& range);
  /// The range that was recorded for these very elements, or for a table or a view that they are part of.
  /// An assert of the form x = 0 or x (x - 1) = 0 records its own.
  std::optional<ir::Range> recorded(ir::Expr elements);
  /// Whether records and arithmetic show that these elements or integers lie in the range.
  bool liesIn(ir::Expr entries, const ir::Range& range);

private:
  struct Fact {
    ir::Expr elements;
    ir::Range range;
  };
  /// The root's operator and table, and a constant operand of it or null. It tells the rows of a table apart.
  using Key = std::tuple<ir::Op, uint32_t, ir::Expr>;

  void recordPlainAsserts();
  bool liesIn(ir::Expr entries, const ir::Range& range, uint64_t& rowsLeft);
  std::optional<ir::Range> inferred(ir::Expr entries);
  std::optional<ir::Range> fromOperands(ir::Expr node);
  ir::Range ofSum(ir::Expr sum, const ir::Range& ofAnyTerm);
  ir::Range reduced(const ir::Range& range) const;

  const ir::Builder& builder_;
  /// Only looked up, so the order of pointers decides nothing.
  std::map<Key, std::vector<Fact>> facts_;
  std::unordered_map<ir::Expr, std::optional<ir::Range>> inferred_;
  size_t assertionsRead_ = 0;
};

/// The least and the greatest value of an integer expression, where that is cheap to find. An index table
/// counts as reaching its bound, and a typed integer both ends of its range.
std::optional<ir::Range> attainedRange(const ir::Circuit& circuit, ir::Expr integer);

} // namespace spc::elaborate
