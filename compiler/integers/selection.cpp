#include "compiler/integers/gadgets.h"

#include "compiler/integers/costs.h"
#include "compiler/ir/analysis.h"

#include <algorithm>

namespace spc::integers {
namespace {

Exprs imagesOfAll(const Integers& integers) {
  Exprs images;
  for (const Integer& integer : integers)
    images.push_back(integer.image);
  return images;
}

} // namespace

// If (key - j) e[j] = 0 for every j, then e is zero but at the key. If it also adds up to 1, it is 1 there.
Expr Gadgets::oneHot(const Integer& key, Expr position) {
  const ir::Builder& build = emit.build;
  Range range{0, position->axis.size - 1};
  emit.requireFit(range, "an index");
  Expr first =
      emit.shared("one hot", {{key.image, range}},
                  [&](const Integers& own) {
                    Expr at = build.freshVariable({position->axis.size});
                    Expr picked =
                        emit.hint("picked", ir::concatenate(Emitter::layoutOf({own[0].image}), {at}),
                                  build.binary(Op::Equal, at, emit.valueOf(own[0])), Range{0, 1});
                    emit.assertZero(build.multiply(
                        build.subtract(own[0].image, build.unary(Op::FromInteger, at)), picked));
                    emit.assertZero(build.subtract(build.reduce(Op::Sum, {at}, picked), emit.image(1)));
                    bounds.noteShown(own[0].image, range);
                    return Integers{{build.substitute(picked, {at}, {build.integer(0)}), {}}};
                  })[0]
          .image;
  Exprs indices = first->operands;
  indices.back() = position;
  return build.read(first->id, indices);
}

Expr Gadgets::pick(const Offer& offer, const Integers& keys) {
  Expr term = offer.entry;
  for (size_t axis = 0; axis < keys.size(); ++axis)
    term = emit.build.multiply(oneHot(keys[axis], offer.axes[axis]), term);
  return emit.vertex("picked", emit.build.reduce(Op::Sum, offer.axes, term));
}

std::pair<Exprs, Exprs> Gadgets::patternOf(const Offer& offer) {
  const ir::Builder& build = emit.build;
  // One expression that has them all shows which variable is which axis.
  Expr all = offer.entry;
  for (Expr axis : offer.axes)
    all = build.add(all, build.unary(Op::FromInteger, axis));
  return {{emit.canonical(all), build.integer(offer.axes.size())},
          ir::without(Emitter::layoutOf({all}), offer.axes)};
}

bool Gadgets::canLookUp(const Offer& offer, const Exprs& keyVariables) {
  // Hints are fixed before the challenges are drawn.
  if (emit.dependsOnChallenge(offer.entry))
    return false;
  auto known = offeredByPattern_.find(patternOf(offer).first);
  return known != offeredByPattern_.end() ? offered_[known->second].table.hasRoomFor(emit, keyVariables)
                                          : LookupTable({}, nullptr, 0).hasRoomFor(emit, keyVariables);
}

bool Gadgets::prefersLookup(const Offer& offer, const Exprs& keyVariables, const Exprs& pickedAxes) {
  if (!canLookUp(offer, keyVariables))
    return false;
  auto [pattern, row] = patternOf(offer);
  bool isNew = !offeredByPattern_.contains(pattern);
  double entries = pointsOf(keyVariables), table = pointsOf(offer.axes), marks = 0;
  for (Expr axis : pickedAxes)
    marks += static_cast<double>(axis->axis.size);
  double looking = entries * (pointsOf(row) + costs::key) + costs::tally + costs::counting * table +
                   (isNew ? costs::tableEntry * table + costOfOneMoreBalance() : 0);
  return emit.options.balancesCost == 0 ||
         looking < entries * (costs::bit * marks + costs::term * pointsOf(pickedAxes) * pointsOf(row));
}

// The prover states each entry that is read. The tuple of its position and its value must be one of the
// table's.
Expr Gadgets::lookUp(const Offer& offer, const Integers& keys) {
  const ir::Builder& build = emit.build;
  auto [pattern, row] = patternOf(offer);
  auto folded = [&](Expr mixers, const Exprs& variables, Expr entry) {
    return variables.empty()
               ? entry
               : build.reduce(Op::Sum, variables, build.multiply(build.read(mixers->id, variables), entry));
  };
  auto [known, isNew] = offeredByPattern_.try_emplace(pattern, offered_.size());
  if (isNew) {
    Fingerprint fingerprint(emit, keys.size() + 1);
    Expr mixers = row.empty() ? nullptr : emit.challenge("mix", row);
    offered_.push_back(
        {fingerprint,
         mixers,
         {offer.axes,
          fingerprint.of(ir::concatenate(imagesOf(emit, offer.axes), {folded(mixers, row, offer.entry)})),
          emit.payer}});
  }
  size_t table = known->second;

  Integers operands = keys;
  for (size_t axis = 0; axis < keys.size(); ++axis)
    operands[axis].range = offer.axes[axis]->range;
  Expr first =
      emit.shared(
              "lookup in " + std::to_string(table), operands,
              [&](const Integers& own) {
                Exprs variables = Emitter::layoutOf(imagesOfAll(own)), position, ownRow;
                for (const Integer& key : own) {
                  position.push_back(emit.valueOf(key));
                  bounds.noteShown(key.image, key.range);
                }
                // The row's variables may be among the stock's.
                for (Expr variable : row)
                  ownRow.push_back(build.freshVariable(variable->axis));
                Expr entry = build.substitute(offer.entry, ir::concatenate(offer.axes, row),
                                              ir::concatenate(position, ownRow));
                std::optional<Range> range = entry->op == Op::FromInteger ? entry->operands[0]->range
                                             : entry->op == Op::Read ? emit.circuit().tables[entry->id].range
                                                                     : std::nullopt;
                Expr found = emit.hint("found", ir::concatenate(variables, ownRow), entry, range);
                Offered& offered = offered_[table];
                Exprs tuple = imagesOfAll(own);
                tuple.push_back(folded(offered.mixers, ownRow, found));
                offered.table.ask(emit, variables, offered.fingerprint.of(tuple), position);
                return Integers{{build.substitute(found, ownRow, Exprs(row.size(), build.integer(0))), {}}};
              })[0]
          .image;
  Exprs indices = first->operands;
  std::ranges::copy(row, indices.end() - static_cast<ptrdiff_t>(row.size()));
  return build.read(first->id, indices);
}

// The prover states the total for each value of the keys. The entries and the negated totals must balance.
Expr Gadgets::sumByKeys(const Exprs& summed, Integers keys, const Exprs& groups, Expr weight) {
  const ir::Builder& build = emit.build;
  Exprs all = Emitter::layoutOf(ir::concatenate(imagesOfAll(keys), {weight})),
        carried = ir::without(all, summed);
  all = ir::concatenate(ir::without(summed, all), all);
  Exprs compared = all;
  for (Expr group : groups)
    compared = ir::concatenate(compared, ir::without(group->freeVariables, compared));

  // Keys that no group has may as well be the two just outside the groups, at the price of comparing them.
  constexpr double costOfClamping = 16;
  double entries = pointsOf(all), totals = pointsOf(carried),
         cost = entries * costs::key + 2 * costs::tally + costOfOneMoreBalance();
  std::vector<Range> ranges;
  for (size_t at = 0; at < keys.size(); ++at) {
    const Range& range = keys[at].range;
    Range near{std::clamp<mpz_class>(groups[at]->range.low - 1, range.low, range.high),
               std::clamp<mpz_class>(groups[at]->range.high + 1, range.low, range.high)};
    bool isClamped =
        costs::tableEntry * mpz_class(range.size() - near.size()).get_d() * totals > costOfClamping * entries;
    ranges.push_back(isClamped ? near : range);
    cost += isClamped ? costOfClamping * entries : 0;
    totals *= ranges.back().size().get_d();
  }
  auto isCountable = [&](Expr variable) { return variable->axis.size <= emit.characteristic(); };
  bool isCheaper = emit.options.balancesCost == 0 ||
                   cost + costs::tableEntry * totals < pointsOf(compared) * 2 * costs::bit;
  if (!isCheaper || emit.dependsOnChallenge(weight) || !std::ranges::all_of(carried, isCountable))
    return nullptr;

  Exprs axes, position = carried, tuple = imagesOf(emit, carried), readAt = carried;
  for (Expr variable : carried)
    axes.push_back(build.freshVariable(variable->axis));
  Expr isGroup = build.integer(1);
  for (size_t at = 0; at < keys.size(); ++at) {
    const Range& range = ranges[at];
    emit.requireFit(range, "a key");
    if (range != keys[at].range)
      keys[at] =
          extreme(Op::Min, extreme(Op::Max, keys[at], emit.constant(range.low)), emit.constant(range.high));
    Integer offset = emit.subtract({keys[at].image, range}, emit.constant(range.low));
    axes.push_back(build.freshVariable({range.size().get_ui()}));
    position.push_back(emit.valueOf(offset));
    tuple.push_back(offset.image);
    Expr group = build.subtract(groups[at], build.integer(range.low)), size = build.integer(range.size());
    readAt.push_back(build.binary(Op::Modulo, group, size));
    isGroup = build.multiply(isGroup, build.multiply(build.binary(Op::LessEqual, build.integer(0), group),
                                                     build.binary(Op::Less, group, size)));
  }
  if (std::ranges::any_of(ir::postOrder(weight), ir::isReduction))
    weight = emit.vertex("weight", weight);
  Expr stated =
      totalsOf(emit, "totals", axes, {{.variables = all, .position = position, .weight = weight}}, {});
  Fingerprint fingerprint(emit, axes.size());
  balances_.push_back({.tallies = {{.variables = all, .key = fingerprint.of(tuple), .weight = weight},
                                   {.variables = axes,
                                    .key = fingerprint.of(imagesOf(emit, axes)),
                                    .weight = build.subtract(emit.image(0), stated)}},
                       .payer = emit.payer});
  emit.account().lookups += ir::pointCount(ir::axesOf(all)).get_ui();
  return build.multiply(build.unary(Op::FromInteger, isGroup), build.read(stated->id, readAt));
}

} // namespace spc::integers
