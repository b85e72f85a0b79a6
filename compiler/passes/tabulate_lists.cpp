#include "compiler/passes/algebra.h"
#include "compiler/passes/lowering.h"
#include "runtime/base/support/bits.h"

#include <algorithm>
#include <bit>
#include <span>

// A list of expressions that is read at a position p is a tree of *choices*, each `select(p < c, a, b)`.
// As one combiner, n items cost n operations at each of n positions, and rounds of degree log n.
//
// This pass cuts a long list into *blocks*. A block is a vertex with an axis for each bit of the place
// within it, and the body
//   block[..., b] = low + field(b) * (high - low),
// where low and high are the two halves of its items, each written in the same way. That has degree 1 in
// every bit, so it needs no rounds. The blocks are the items of a shorter list, and so on, until one table
// holds every item. The work is then linear in n.
namespace spc::passes {
namespace {

/// A list's *weight* is its number of items, with those of the short lists among them.
constexpr uint64_t heaviestInline = 256, blockWeight = 64;

bool isChoice(Expr node) {
  return node->op == Op::Select && node->operands[0]->op == Op::Less &&
         node->operands[0]->operands[1]->op == Op::Constant;
}

Expr positionOf(Expr choice) { return choice->operands[0]->operands[0]; }

/// The weight of each choice in the body.
std::unordered_map<Expr, uint64_t> weighChoices(Expr body) {
  constexpr uint64_t saturated = uint64_t{1} << 32;
  std::unordered_map<Expr, uint64_t> weights;
  for (Expr node : ir::postOrder(body)) {
    if (!isChoice(node))
      continue;
    uint64_t total = 0;
    for (Expr arm : std::span(node->operands).subspan(1))
      total += isChoice(arm) && (positionOf(arm) == positionOf(node) || weights[arm] <= heaviestInline)
                   ? weights[arm]
                   : 1;
    weights[node] = std::min(total, saturated);
  }
  return weights;
}

bool hasLongList(Expr body) {
  return std::ranges::any_of(weighChoices(body),
                             [](const auto& choice) { return choice.second > heaviestInline; });
}

/// Moves `field(...)` inside the choices between integers, and the arithmetic around them.
Expr withChoicesOfElements(const ir::Builder& build, Expr body) {
  std::unordered_map<Expr, Expr> images;
  auto imageOf = [&](Expr integer) {
    return images.contains(integer) ? images.at(integer) : build.unary(Op::FromInteger, integer);
  };
  return build.rewrite(body, [&](Expr node, const Exprs& operands) -> Expr {
    if (node->op == Op::FromInteger)
      return imageOf(operands[0]);
    if (node->type == ir::Type::Element)
      return nullptr;
    if (isChoice(node))
      images[node] = build.select(operands[0], imageOf(operands[1]), imageOf(operands[2]));
    else if (ir::isRingOp(node->op) && (images.contains(operands[0]) || images.contains(operands[1])))
      images[node] = build.binary(node->op, imageOf(operands[0]), imageOf(operands[1]));
    return node;
  });
}

class ListTabulator {
public:
  ListTabulator(Editor& editor, TableId owner, Expr body, const abi::ProofVersion& version)
      : editor_(editor), build_(editor.build), owner_(owner), version_(version),
        weights_(weighChoices(body)) {}

  Expr lower(Expr node) {
    if (node->type == ir::Type::Integer)
      return node;
    if (auto known = lowered_.find(node); known != lowered_.end())
      return known->second;
    Expr result = isChoice(node) && weights_.at(node) > heaviestInline ? tabulated(node) : nullptr;
    if (result == nullptr) {
      Exprs operands = node->operands;
      for (Expr& operand : operands)
        operand = lower(operand);
      result = build_.rebuild(node, operands);
    }
    return lowered_[node] = result;
  }

  bool hasTabulated = false;

private:
  /// Appends what the tree gives at each position in `begin..end`.
  static void listItems(Expr tree, Expr position, const mpz_class& begin, const mpz_class& end,
                        Exprs& items) {
    if (begin == end)
      return;
    if (!isChoice(tree) || positionOf(tree) != position) {
      items.resize(items.size() + mpz_class(end - begin).get_ui(), tree);
      return;
    }
    mpz_class middle = std::clamp(tree->operands[0]->operands[1]->value, begin, end);
    listItems(tree->operands[1], position, begin, middle, items);
    listItems(tree->operands[2], position, middle, end, items);
  }

  /// The positions at which the tree changes, and one before. Its first and last items go on for ever.
  static ir::Range rangeOfChanges(Expr tree) {
    auto outermost = [&](size_t side) {
      Expr choice = tree;
      while (isChoice(choice->operands[side]) && positionOf(choice->operands[side]) == positionOf(tree))
        choice = choice->operands[side];
      return choice->operands[0]->operands[1]->value;
    };
    return {outermost(1) - 1, outermost(2)};
  }

  /// A Read of the list as a table, or null if that table would be large.
  Expr tabulated(Expr tree) {
    constexpr double mostEntries = 1 << 26, mostPositionsPerItem = 64;
    Expr position = positionOf(tree);
    auto length = [](const ir::Range& range) { return mpz_class(range.high - range.low + 1).get_d(); };
    // Clamping hides an affine position from the planner, so it is only for a much wider range.
    ir::Range changes = rangeOfChanges(tree);
    ir::Range range = length(position->range) <= 2 * length(changes) ? position->range : changes;
    double weight = static_cast<double>(weights_.at(tree));
    if (length(changes) < 2 || length(range) > std::min(mostPositionsPerItem * weight, mostEntries))
      return nullptr;
    Exprs items, others;
    listItems(tree, position, range.low, range.high + 1, items);
    for (Expr item : items)
      others = ir::unite(others, item->freeVariables);
    if (spaceOf(others) * length(range) > mostEntries || !version_.has(abi::decisions::tabulatedLists))
      return nullptr;

    hasTabulated = true;
    for (Expr& item : items)
      item = lower(item);
    uint64_t perItem = std::max<uint64_t>(weights_.at(tree) / items.size(), 1);
    Expr place = build_.freshVariable({std::bit_ceil(items.size())});
    Expr table = stack(std::move(items), std::max<uint64_t>(std::bit_floor(blockWeight / perItem), 2), place);
    Expr low = build_.integer(range.low);
    Expr inside = build_.binary(Op::Min, build_.binary(Op::Max, position, low), build_.integer(range.high));
    return build_.substitute(table, {place}, {build_.subtract(inside, low)});
  }

  /// A Read whose value is item number `place`.
  Expr stack(Exprs items, size_t firstBlockSize, Expr place) {
    // Variables are laid out in the order in which they are made, so the highest bit comes first.
    Exprs bits(ceilLog2(items.size())), bitsOfPlace(bits.size());
    for (size_t bit = bits.size(); bit-- > 0;) {
      bits[bit] = build_.freshVariable({2});
      bitsOfPlace[bit] = build_.binary(
          Op::Modulo, build_.binary(Op::Divide, place, build_.integer(powerOfTwo(bit))), build_.integer(2));
    }
    std::span<const Expr> unused = bits;
    for (size_t blockSize = firstBlockSize; items.size() > 1; blockSize = blockWeight) {
      std::span<const Expr> own = unused.first(std::min<size_t>(ceilLog2(blockSize), unused.size()));
      unused = unused.subspan(own.size());
      Exprs blocks;
      for (size_t first = 0; first < items.size(); first += blockSize)
        blocks.push_back(
            blockOf(std::span(items).subspan(first, std::min(blockSize, items.size() - first)), own));
      items = withSharedPartsLifted(blocks);
      for (Expr& block : items)
        block = editor_.lift(block, owner_);
    }
    Expr flat = build_.substitute(items[0], bits, bitsOfPlace);
    return editor_.tabulate(flat, flat->freeVariables, owner_);
  }

  /// `bits` number the items, lowest first. A place past the last item repeats an earlier one.
  Expr blockOf(std::span<const Expr> items, std::span<const Expr> bits) const {
    if (items.size() == 1)
      return items[0];
    size_t top = ceilLog2(items.size()) - 1;
    Expr low = blockOf(items.first(powerOfTwo(top)), bits),
         high = blockOf(items.subspan(powerOfTwo(top)), bits);
    return blend(build_, bits[top], high, low);
  }

  /// Makes a vertex of each deep part that more than one vertex would otherwise hold, as the running sums in
  /// a list of them would be. Going down from the roots, a node belongs to the vertex of all its users.
  Exprs withSharedPartsLifted(const Exprs& blocks) {
    constexpr uint32_t deepestRepeated = 8;
    auto isWhole = [](Expr node) { return ir::isAtom(node) && node->op != Op::Select; };
    auto stopAt = [&](Expr node) { return isWhole(node) || node->type == ir::Type::Integer; };
    Exprs order = ir::postOrder(blocks, stopAt);
    std::unordered_map<Expr, Expr> homes, results;
    for (Expr block : blocks)
      homes[block] = block;
    for (size_t place = order.size(); place-- > 0;)
      if (Expr node = order[place]; !stopAt(node))
        for (Expr operand : node->operands)
          if (auto [home, isNew] = homes.try_emplace(operand, homes.at(node)); home->second != homes.at(node))
            home->second = operand;

    for (Expr node : order) {
      Exprs operands = node->operands;
      for (size_t i = 0; i < operands.size() && !stopAt(node); ++i) {
        Expr part = operands[i];
        bool isLifted = homes.at(part) == part && !stopAt(part) && part->depth > deepestRepeated;
        operands[i] = isLifted ? editor_.lift(results.at(part), owner_) : results.at(part);
      }
      results[node] = build_.rebuild(node, operands);
    }
    Exprs rebuilt;
    for (Expr block : blocks)
      rebuilt.push_back(results.at(block));
    return rebuilt;
  }

  Editor& editor_;
  const ir::Builder& build_;
  TableId owner_;
  const abi::ProofVersion& version_;
  std::unordered_map<Expr, uint64_t> weights_;
  std::unordered_map<Expr, Expr> lowered_;
};

} // namespace

Circuit tabulateLists(const Circuit& circuit, const abi::ProofVersion& version) {
  return rewriteBodies(circuit, [&](Editor& editor, TableId owner, Expr body) {
    if (owner >= circuit.tables.size() || !hasLongList(body))
      return body;
    Expr ofElements = withChoicesOfElements(editor.build, body);
    ListTabulator tabulator(editor, owner, ofElements, version);
    Expr lowered = tabulator.lower(ofElements);
    return tabulator.hasTabulated ? lowered : body;
  });
}

} // namespace spc::passes
