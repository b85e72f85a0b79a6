#pragma once

#include "compiler/gates/unroller.h"

#include <optional>

namespace spc::gates {

/// Why a statement is false, in the words of an executable's `eval`.
struct Falsehood {
  ir::Location location;
  std::string message;
};

/// At the first entry that is not zero.
std::optional<Falsehood> checkAssertion(Unroller& unroller, const ir::Assertion& assertion);
/// At the first entry of a private table that is outside the range that it owes.
std::optional<Falsehood> checkRange(Unroller& unroller, ir::TableId table);

/// The integer that an element stands for, if there is a range. Otherwise its spelling, or a negative
/// number where that is much shorter.
std::string showElement(const abi::BaseField& field, const mpz_class& spelling,
                        const std::optional<ir::Range>& range = {});

} // namespace spc::gates
