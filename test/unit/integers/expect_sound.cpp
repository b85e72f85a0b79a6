#include "test/unit/integers/expect_sound.h"

#include "compiler/integers/lower.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/wide.h"
#include "test/support/opt/source.h"
#include "test/unit/integers/cheats.h"

#include <gtest/gtest.h>

#include <numeric>

namespace spc::test {
namespace {

/// The spellings that the tables with these types have for these integers.
Outcome speltOut(const abi::BaseField& field, const std::vector<std::optional<ir::Range>>& types,
                 const Numbers& integers) {
  Outcome spellings;
  for (size_t at = 0; at < integers.size(); ++at) {
    const std::optional<ir::Range>& type = types.at(at);
    if (!type || ir::fits(field, *type)) {
      spellings.push_back(floorModulo(integers[at], static_cast<int>(field.size().get_si())));
      continue;
    }
    auto base = static_cast<int>(ir::limbRange(field).size().get_si()),
         rest = integers[at] - static_cast<int>(type->low.get_si());
    for (uint64_t place = 0; place < ir::limbAxis(field, type->size()).size; ++place, rest /= base)
      spellings.push_back(rest % base);
  }
  return spellings;
}

std::set<Outcome> trueOutcomes(const ir::Circuit& circuit, const Truth& truth) {
  std::vector<std::optional<ir::Range>> types;
  auto addTypes = [&](const std::vector<uint64_t>& shape, const std::optional<ir::Range>& type) {
    types.insert(types.end(), std::reduce(shape.begin(), shape.end(), uint64_t{1}, std::multiplies{}), type);
  };
  for (const ir::Definition& table : circuit.tables)
    if (table.kind == ir::Kind::Witness)
      addTypes(table.shape, table.type());
  std::vector<Numbers> witnesses{{}};
  for (const std::optional<ir::Range>& type : types) {
    ir::Range range = type.value_or(ir::Range{0, circuit.field.size() - 1});
    for (Numbers shorter : std::exchange(witnesses, {}))
      for (shorter.push_back(static_cast<int>(range.low.get_si())); shorter.back() <= range.high;
           ++shorter.back())
        witnesses.push_back(shorter);
  }
  for (const ir::Output& output : circuit.outputs)
    addTypes(output.shape, output.range);
  std::set<Outcome> outcomes;
  for (Numbers all : witnesses)
    if (std::optional<Numbers> outputs = truth(all)) {
      all.insert(all.end(), outputs->begin(), outputs->end());
      outcomes.insert(speltOut(circuit.field, types, all));
    }
  return outcomes;
}

} // namespace

void expectSound(int prime, const std::string& source, const Truth& truth, Stages stages,
                 const integers::Options& options) {
  SCOPED_TRACE("over " + std::to_string(prime) + ": " + source);
  Statement whole{.circuit = elaborateSource("field prime(" + std::to_string(prime) + "); " + source)};
  std::set<Outcome> expected = trueOutcomes(whole.circuit, truth), accepted;
  for (ir::TableId id = 0; id < whole.circuit.tables.size(); ++id)
    if (whole.circuit.tables[id].kind == ir::Kind::Witness)
      whole.observed.push_back(id);
  for (const ir::Output& output : whole.circuit.outputs)
    whole.observed.push_back(output.table);
  whole.obligations = integers::lowerOperations(whole.circuit, options);
  if (stages == Stages::AndBounds)
    integers::lowerBounds(whole.circuit, whole.obligations, options);
  forAcceptedOutcomes(whole, [&](const Outcome& outcome) {
    accepted.insert(outcome);
    return expected.contains(outcome);
  });
  ASSERT_EQ(accepted, expected);

  auto hasLimbs = [](const ir::Definition& table) { return table.wideType.has_value(); };
  bool isWide = std::ranges::any_of(whole.circuit.tables, hasLimbs);
  unsigned removed = 0;
  auto expectForgeryWithout = [&](const std::string& what, const std::function<void(Statement&)>& remove) {
    Statement weakened = whole;
    remove(weakened);
    bool isForged = false;
    (isWide ? forSampledOutcomes : forAcceptedOutcomes)(
        weakened, [&](const Outcome& outcome) { return !(isForged = !expected.contains(outcome)); });
    EXPECT_TRUE(isForged) << "nothing needs " << what;
    ++removed;
  };
  for (size_t at = 0; at < whole.circuit.assertions.size(); ++at)
    if (whole.circuit.assertions[at].proved)
      expectForgeryWithout("equation " + std::to_string(at),
                           [&](Statement& each) { each.circuit.assertions[at].proved = false; });
  // An operand's type is no part of the operation, which may happen to show it as well.
  // And a wide sign enters one coefficient alone, whose carries happen to bound it too.
  auto mayBeSpare = [&](const integers::Bound& bound) {
    return bound.table && (whole.circuit.tables[*bound.table].kind == ir::Kind::Witness ||
                           whole.circuit.tables[*bound.table].name == "sign");
  };
  for (size_t at = 0; at < whole.obligations.bounds.size(); ++at)
    if (!mayBeSpare(whole.obligations.bounds[at]))
      expectForgeryWithout("bound " + std::to_string(at), [&](Statement& each) {
        each.obligations.bounds.erase(each.obligations.bounds.begin() + at);
      });
  for (size_t at = 0; at < whole.obligations.balances.size(); ++at) {
    expectForgeryWithout("balance " + std::to_string(at), [&](Statement& each) {
      each.obligations.balances.erase(each.obligations.balances.begin() + at);
    });
  }
  EXPECT_GT(removed, 0);
}

} // namespace spc::test
