#include "compiler/plan/schedule/integer_tables.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"
#include "compiler/plan/forms/scalar_function.h"

#include <algorithm>

namespace spc::plan {
namespace {

bool fitsIn64Bits(ir::Expr integer) {
  return abs(integer->range.low) <= INT64_MAX && abs(integer->range.high) <= INT64_MAX;
}

} // namespace

IntegerTables::IntegerTables(const ir::Circuit& circuit) : circuit_(circuit) {
  for (const ir::Definition& table : circuit.tables) {
    ir::Expr integer = ir::isComputed(table) ? onIntegers(table.body) : nullptr;
    bodies_.push_back(integer);
    if (table.kind == ir::Kind::Hint && table.body->op == ir::Op::FromInteger &&
        table.body->typing != ir::Typing::None)
      integer = table.body->operands[0];
    bool isInferred = !table.range && integer != nullptr && integer->range.size() <= circuit.field.size();
    ranges_.push_back(isInferred ? integer->range : table.range);
  }
}

ir::Expr IntegerTables::onIntegers(ir::Expr body) const {
  auto hasRange = [&](ir::TableId id) { return ranges_[id].has_value(); };
  if (std::ranges::none_of(ir::tablesUsed(body), hasRange))
    return nullptr;
  ir::Circuit scratch{circuit_.field};
  ir::Builder build(scratch);
  ir::Summation summation = ir::summationOf(body);
  std::map<ir::Expr, ir::Expr> integers;
  for (ir::Expr node : ir::postOrder(summation.combiner, ir::isAtom)) {
    ir::Expr integer = nullptr;
    if (ir::isRingOp(node->op))
      integer = build.binary(node->op, integers.at(node->operands[0]), integers.at(node->operands[1]));
    else if (node->op == ir::Op::Constant)
      integer = build.integer(circuit_.field.toSigned(node->value));
    else if (node->op == ir::Op::FromInteger)
      integer = node->operands[0];
    else if (hasRange(node->id))
      integer = build.lift(node, *ranges_[node->id]);
    if (integer == nullptr || !fitsIn64Bits(integer))
      return nullptr;
    integers[node] = integer;
  }
  ir::Expr total = build.reduce(ir::Op::Sum, summation.summed, integers.at(summation.combiner));
  return fitsIn64Bits(total) ? total : nullptr;
}

abi::Storage IntegerTables::storageFor(ir::TableId id) const {
  const abi::BaseField& field = circuit_.field;
  for (uint8_t bytes = 1; ranges_[id] && !field.isBinary && bytes <= sizeof(uint32_t); bytes *= 2) {
    abi::Storage storage{.bytes = bytes, .isSigned = ranges_[id]->low < 0};
    ir::Range stored{storage.least(), storage.greatest()};
    if (bytes < field.wordBytes() && stored.size() < field.size() && stored.holds(*ranges_[id]))
      return storage;
  }
  return {};
}

ir::Expr IntegerTables::entryFor(ir::TableId id, abi::Storage storage, ir::Expr element) const {
  if (!storage.isNarrow())
    return element;
  if (element->op == ir::Op::FromInteger &&
      areToldApart(circuit_.field, element->operands[0]->range, *ranges_[id]))
    return element->operands[0];
  ir::Circuit scratch{circuit_.field};
  return ir::Builder(scratch).lift(element, *ranges_[id]);
}

} // namespace spc::plan
