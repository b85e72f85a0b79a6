#pragma once

#include <gmpxx.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace spc::test {

/// A program on typed tables, with data for it and with what plain integer arithmetic makes of that.
struct TypedProgram {
  using Tables = std::map<std::string, std::vector<mpz_class>>;

  std::string source;
  Tables inputs;
  /// Nothing if the statement is false.
  std::optional<Tables> outputs;
};

/// Its types take up to `bits` bits, and its data often lies at their ends. Nothing keeps its ranges within
/// the field.
TypedProgram randomTypedProgram(uint64_t seed, const std::string& field, unsigned bits);

} // namespace spc::test
