#include "compiler/integers/balances.h"

#include "compiler/integers/fractions.h"
#include "compiler/integers/lower.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"

namespace spc::integers {

Fingerprint::Fingerprint(Emitter& emit, size_t parts) : build_(emit.build) {
  for (size_t part = 1; part < parts; ++part)
    mixers_.push_back(emit.challenge("mix", {}));
}

Expr Fingerprint::of(const Exprs& parts) const {
  Expr sum = parts[0];
  for (size_t part = 1; part < parts.size(); ++part)
    sum = build_.add(sum, build_.multiply(mixers_[part - 1], parts[part]));
  return sum;
}

Exprs imagesOf(const Emitter& emit, const Exprs& variables) {
  Exprs images;
  for (Expr variable : variables) {
    emit.requireFit(variable->range, "an index");
    images.push_back(emit.build.unary(Op::FromInteger, variable));
  }
  return images;
}

Expr totalsOf(Emitter& emit, const std::string& name, const Exprs& axes, const std::vector<Scattered>& parts,
              const std::optional<Range>& range) {
  const ir::Builder& build = emit.build;
  Expr flat = build.freshVariable({ir::pointCount(ir::axesOf(axes)).get_ui()});
  Exprs totals;
  for (const Scattered& part : parts) {
    // The planner knows this very form.
    Expr goesHere =
        build.unary(Op::FromInteger, build.binary(Op::Equal, flat, ir::rowMajor(build, axes, part.position)));
    Expr total = build.reduce(Op::Sum, part.variables, build.multiply(goesHere, part.weight));
    if (!part.variables.empty())
      total = emit.scratch(name, {flat}, total, range);
    totals.push_back(build.substitute(total, {flat}, {ir::rowMajor(build, axes, axes)}));
  }
  return emit.hint(name, axes, build.fold(Op::Add, totals), range);
}

bool LookupTable::hasRoomFor(const Emitter& emit, const Exprs& variables) const {
  return count_ + ir::pointCount(ir::axesOf(variables)) < emit.characteristic();
}

void LookupTable::ask(Emitter& emit, const Exprs& variables, Expr key, const Exprs& position) {
  SPC_ASSERT(hasRoomFor(emit, variables));
  mpz_class points = ir::pointCount(ir::axesOf(variables));
  count_ += points;
  emit.account().lookups += points.get_ui();
  asked_.push_back({.variables = variables, .key = key, .weight = emit.image(1)});
  positions_.push_back({.variables = variables, .position = position, .weight = emit.image(1)});
}

Balance LookupTable::balance(Emitter& emit) const {
  emit.payer = payer_;
  Expr counts = totalsOf(emit, "counts", axes_, positions_, Range{0, count_});
  Balance balance{.tallies = asked_, .payer = payer_};
  balance.tallies.push_back(
      {.variables = axes_, .key = key_, .weight = emit.build.subtract(emit.image(0), counts)});
  return balance;
}

// The sum of weight / (r - key) over a balance is zero, as a function of r, exactly if each key's weights add
// up to zero (Haböck, ePrint 2022/1530). With an r of its own for each balance, the sum over all of them is
// zero only if each is: each tends to zero as its r grows, whatever the others do.
void lowerBalances(ir::Circuit& circuit, const std::vector<Balance>& balances) {
  if (balances.empty())
    return;
  Emitter emit(circuit, {});
  std::vector<Fractions> parts;
  for (const Balance& balance : balances) {
    emit.payer = balance.payer;
    Expr point = emit.challenge("point", {});
    for (const Tally& tally : balance.tallies)
      parts.push_back({.variables = tally.variables,
                       .weight = tally.weight,
                       .denominator = emit.build.subtract(point, tally.key)});
  }
  assertZeroSum(emit.build, parts, circuit.typedValues[balances[0].payer].location);
}

} // namespace spc::integers
