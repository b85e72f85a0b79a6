#include "compiler/integers/emitter.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/notation.h"
#include "compiler/ir/positions.h"
#include "compiler/ir/range.h"

#include <algorithm>
#include <unordered_map>

namespace spc::integers {
namespace {

Exprs variablesAsMet(const Exprs& roots) {
  Exprs free, met = ir::postOrder(roots);
  for (Expr root : roots)
    free = ir::unite(free, root->freeVariables);
  std::erase_if(met, [&](Expr node) { return node->op != Op::Variable || !ir::contains(free, node); });
  return met;
}

} // namespace

double pointsOf(const Exprs& variables) { return ir::pointCount(ir::axesOf(variables)).get_d(); }

unsigned bitsToCount(const mpz_class& count) {
  return count <= 1 ? 0 : mpz_sizeinbase(mpz_class(count - 1).get_mpz_t(), 2);
}

Emitter::Emitter(ir::Circuit& circuit, const Options& options)
    : build(circuit), options(options), characteristic_(circuit.field.characteristic()) {
  // A table that an earlier stage has turned into a vertex reads later ones, but those are hints.
  for (const ir::Definition& table : circuit.tables)
    isRandom_.push_back(table.kind == ir::Kind::Challenge ||
                        (ir::isComputed(table) && dependsOnChallenge(table.body)));
}

void Emitter::openAccount(ir::TypedValue value) {
  payer = circuit().typedValues.size();
  circuit().typedValues.push_back(std::move(value));
}

void Emitter::refuseWrapping(const std::string& what) const {
  throw WouldWrap(account().location, what + " could wrap in " + circuit().field.name,
                  "give its operands smaller types, or choose a larger field such as 'field bn254;'");
}

void Emitter::requireFit(const Range& range, const std::string& what) const {
  if (range.size() > characteristic_)
    refuseWrapping(what + ", which needs the range " + range.low.get_str() + ".." +
                   mpz_class(range.high + 1).get_str() + ",");
}

Expr Emitter::image(const mpz_class& integer) const {
  return build.element(circuit().field.fromInteger(integer));
}

Integer Emitter::ring(Op op, const Integer& a, const Integer& b) const {
  return {build.binary(op, a.image, b.image), *ir::binaryRange(op, a.range, b.range)};
}

/// An integer with this image, if the element is a small polynomial in tables that have ranges. Else null.
Expr Emitter::asIntegerArithmetic(Expr element) const try {
  std::unordered_map<Expr, Expr> integers;
  for (Expr node : ir::postOrder(element, ir::isAtom)) {
    const ir::Definition* table = node->op == Op::Read ? &circuit().tables[node->id] : nullptr;
    if (ir::isRingOp(node->op))
      integers[node] = build.binary(node->op, integers.at(node->operands[0]), integers.at(node->operands[1]));
    else if (node->op == Op::Constant)
      integers[node] = build.integer(circuit().field.toSigned(node->value));
    else if (node->op == Op::FromInteger)
      integers[node] = node->operands[0];
    else if (table != nullptr && table->range)
      integers[node] = build.lift(node, *table->range);
    else
      return nullptr;
  }
  return integers.at(element);
} catch (const ir::IntegerTooWide&) {
  return nullptr;
}

Expr Emitter::valueOf(const Integer& integer) const {
  const Range& range = integer.range;
  if (ir::isSingle(range))
    return build.integer(range.low);
  // Machine integers are faster than the field. Two integers with one image are equal if they are this near.
  if (Expr native = circuit().field.isBinary ? nullptr : asIntegerArithmetic(integer.image))
    if (std::max(native->range.high, range.high) - std::min(native->range.low, range.low) < characteristic_)
      return ir::clamped(build, native, range);
  return build.lift(integer.image, range);
}

Expr Emitter::append(ir::Kind kind, const std::string& name, const Exprs& variables, Expr body,
                     const std::optional<Range>& range) {
  if (body != nullptr && body->type == ir::Type::Integer)
    body = build.unary(Op::FromInteger, range ? ir::clamped(build, body, *range) : body);
  isRandom_.push_back(kind == ir::Kind::Challenge || dependsOnChallenge(body));
  ir::TableId id = build.append({.kind = kind,
                                 .name = name,
                                 .location = account().location,
                                 .axes = ir::axesOf(variables),
                                 .indices = body != nullptr ? variables : Exprs{},
                                 .body = body,
                                 .range = range && range->size() <= characteristic_ ? range : std::nullopt});
  return build.read(id, variables);
}

Expr Emitter::hint(const std::string& name, const Exprs& variables, Expr body,
                   const std::optional<Range>& range) {
  account().committedEntries += ir::pointCount(ir::axesOf(variables)).get_ui();
  return scratch(name, variables, body, range);
}

Expr Emitter::scratch(const std::string& name, const Exprs& variables, Expr body,
                      const std::optional<Range>& range) {
  constexpr double mostEntries = 0x1p40;
  if (pointsOf(variables) > mostEntries)
    throw ir::CircuitError(account().location, "this needs a hint of more than 2^40 entries",
                           "give a part that has fewer indices a vertex of its own");
  return append(ir::Kind::Hint, name, variables, body, range);
}

Expr Emitter::vertex(const std::string& name, Expr element, const std::optional<Range>& range) {
  return shared("vertex", {{element, {}}},
                [&](const Integers& own) {
                  return Integers{
                      {append(ir::Kind::Vertex, name, layoutOf({own[0].image}), own[0].image, range), {}}};
                })[0]
      .image;
}

Integer Emitter::settled(const std::string& name, const Integer& integer) {
  constexpr size_t mostNodesRepeated = 16;
  Exprs nodes = ir::postOrder(integer.image, ir::isAtom);
  auto isPlain = [](Expr node) {
    return !ir::isAtom(node) || node->op == Op::Constant || node->op == Op::Read ||
           node->op == Op::FromInteger;
  };
  if (nodes.size() <= mostNodesRepeated && std::ranges::all_of(nodes, isPlain) &&
      ir::degree(integer.image, [](Expr) { return 1; }) <= 1)
    return integer;
  return {vertex(name, integer.image, integer.range), integer.range};
}

Expr Emitter::constantTable(const std::string& name, const Exprs& variables,
                            const std::vector<mpz_class>& integers) {
  isRandom_.push_back(false);
  return build.read(build.append({.kind = ir::Kind::Constant,
                                  .name = name,
                                  .location = account().location,
                                  .axes = ir::axesOf(variables),
                                  .entries = std::make_shared<const std::vector<mpz_class>>(integers)}),
                    variables);
}

Expr Emitter::challenge(const std::string& name, const Exprs& variables) {
  return append(ir::Kind::Challenge, name, variables, nullptr, {});
}

void Emitter::assertZero(Expr element) {
  if (ir::isConstant(element, 0))
    return;
  Exprs variables = layoutOf({element});
  ir::TableId id = append(ir::Kind::Vertex, "assert", variables, element, {})->id;
  circuit().assertions.push_back({.difference = id,
                                  .side = id,
                                  .shape = ir::notation::plainShape(ir::axesOf(variables)),
                                  .location = account().location,
                                  .checked = false});
}

bool Emitter::dependsOnChallenge(Expr expr) const {
  return expr != nullptr && std::ranges::any_of(ir::tablesUsed(expr), [&](ir::TableId id) {
           return id < isRandom_.size() && isRandom_[id];
         });
}

Exprs Emitter::layoutOf(const Exprs& exprs) {
  Exprs all = variablesAsMet(exprs), inner;
  for (Expr node : ir::postOrder(exprs))
    if (ir::isAccess(node) && pointsOf(ir::among(node->freeVariables, all)) > pointsOf(inner))
      inner = ir::among(variablesAsMet({node}), all);
  return ir::concatenate(ir::without(all, inner), inner);
}

Exprs Emitter::stockFor(const Exprs& variables) {
  Exprs stock;
  for (Expr variable : variables) {
    Expr& common = stock_[{stock.size(), variable->axis.size, variable->axis.domain}];
    if (common == nullptr)
      common = build.freshVariable(variable->axis);
    stock.push_back(common);
  }
  return stock;
}

Expr Emitter::canonical(Expr expr) {
  Exprs variables = layoutOf({expr});
  return build.substitute(expr, variables, stockFor(variables));
}

Integers Emitter::shared(const std::string& operation, const Integers& operands,
                         const std::function<Integers(const Integers&)>& make) {
  Exprs images;
  std::vector<mpz_class> ends;
  for (const Integer& operand : operands) {
    images.push_back(operand.image);
    ends.insert(ends.end(), {operand.range.low, operand.range.high});
  }
  Exprs variables = layoutOf(images), stock = stockFor(variables);
  Integers own = operands;
  for (size_t at = 0; at < own.size(); ++at)
    images[at] = own[at].image = build.substitute(images[at], variables, stock);
  auto found = shared_.find({operation, images, ends});
  if (found == shared_.end())
    found = shared_.emplace(std::tuple(operation, images, ends), make(own)).first;
  Integers results = found->second;
  for (Integer& result : results)
    result.image = build.substitute(result.image, stock, variables);
  return results;
}

} // namespace spc::integers
