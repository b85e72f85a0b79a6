#pragma once

#include "compiler/plan/forms/circuit_forms.h"
#include "runtime/abi/argument_plan.h"

namespace spc::plan {

/// Lays an assertion's fractions out as the leaves of one tree. `isHidden` is by table. Throws
/// ir::CircuitError if there are too many.
abi::FractionSum planFractionSum(const ir::Circuit& circuit, const CircuitForms& forms,
                                 const ir::Assertion& assertion, const std::vector<bool>& isHidden);

/// A level's rounds have this degree. It ends with these values, and its check has these products of them.
constexpr unsigned fractionRoundDegree = 2, valuesPerFractionLevel = 4, productsPerFractionLevel = 2;

/// How many fractions a part has, without its padding.
uint64_t leafCount(const abi::FractionSum::Part& part);

} // namespace spc::plan
