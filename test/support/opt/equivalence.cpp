#include "test/support/opt/equivalence.h"

#include "compiler/ir/analysis.h"

#include <algorithm>
#include <random>

namespace spc::test {
namespace {

mpz_class randomEntry(const abi::BaseField& field, const ir::Definition& table, std::mt19937_64& random) {
  if (table.indexBound != 0)
    return random() % table.indexBound;
  if (random() % 16 < (table.sparse ? 10 : 1))
    return 0;
  mpz_class value;
  for (unsigned bits = 0; bits < field.bits() + 64; bits += 64)
    value = (value << 64) + random();
  return random() % 16 == 0 ? mpz_class(field.size() - 1) : mpz_class(value % field.size());
}

/// A false combination of asserts vanishes for some challenges, and often so in a small field.
bool provesForEveryChallenge(const ir::Circuit& circuit, const InputEntries& inputs, ir::Evaluation values,
                             unsigned long tries) {
  for (unsigned long seed = 2;; ++seed) {
    for (size_t i = 0; i < circuit.assertions.size(); ++i)
      if (circuit.assertions[i].proved && !values.holds[i])
        return false;
    if (seed > tries)
      return true;
    values = ir::evaluate(circuit, inputs, seed);
  }
}

} // namespace

InputEntries randomInputs(const ir::Circuit& circuit, unsigned long seed) {
  std::mt19937_64 random(seed);
  InputEntries inputs;
  for (const ir::Definition& table : circuit.tables)
    if (ir::isSupplied(table))
      std::generate_n(std::back_inserter(inputs[table.name]), ir::pointCount(table.axes).get_ui(),
                      [&] { return randomEntry(circuit.field, table, random); });
  return inputs;
}

std::optional<std::string> whyDifferent(const ir::Circuit& original, const ir::Circuit& rewritten,
                                        const InputEntries& inputs) {
  ir::Evaluation before = ir::evaluate(original, inputs), after = ir::evaluate(rewritten, inputs);
  for (size_t i = 0; i < original.outputs.size(); ++i)
    if (before.outputs[i] != after.outputs.at(i))
      return "output '" + original.outputs[i].name + "' differs";
  for (size_t i = 0; i < original.assertions.size(); ++i)
    if (before.holds[i] != after.holds.at(i))
      return "assertion " + std::to_string(i) + " differs";
  bool isTrue = std::ranges::count(before.holds, false) == 0;
  if (provesForEveryChallenge(rewritten, inputs, after, isTrue ? 1 : 40) != isTrue)
    return isTrue ? "a true statement has a false assertion to prove"
                  : "a false statement has none false to prove";
  return std::nullopt;
}

} // namespace spc::test
