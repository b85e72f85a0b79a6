#include "test/unit/stdlib/written_circuit.h"

#include "compiler/elaborate/elaborate.h"
#include "compiler/ir/analysis.h"
#include "compiler/syntax/parse.h"
#include "runtime/base/support/errors.h"

#include <algorithm>

namespace spc::test {
namespace {

constexpr const char* allImports = R"(
  import std.bits; import std.bristol; import std.cnf; import std.compare; import std.gkr; import std.linalg;
  import std.lookup; import std.machine; import std.nn; import std.oracle_sat; import std.sha256;
  import std.r1cs; import std.stats;
)";

/// Counts through all values of the tables, like an odometer. False once it is back at zero.
bool advance(Tables& tables, const mpz_class& fieldSize) {
  for (auto& [name, entries] : tables)
    for (mpz_class& entry : entries) {
      if (++entry < fieldSize)
        return true;
      entry = 0;
    }
  return false;
}

} // namespace

WrittenCircuit::WrittenCircuit(const std::string& source, uint32_t version) {
  syntax::Sources sources;
  syntax::Diagnostics diagnostics;
  elaborate::Options options{.standardLibrary = SPC_STDLIB, .version = abi::ProofVersion(version)};
  if (auto module = syntax::parse(sources.add("test.spc", allImports + source), diagnostics))
    circuit_ =
        elaborate::elaborate(std::move(*module), options, sources, diagnostics).value_or(ir::Circuit{});
  auto first = std::ranges::find(diagnostics.all(), syntax::Severity::Error, &syntax::Diagnostic::severity);
  if (first != diagnostics.all().end())
    error_ = first->message;
  losesVersion1_ = !options.version.lacksOf(1).empty();
}

ir::Evaluation WrittenCircuit::evaluate(const Tables& tables) const {
  if (!error_.empty())
    throw std::runtime_error(error_);
  ir::Circuit cheated = circuit_;
  for (const auto& [name, entries] : tables) {
    auto table = std::ranges::find(cheated.tables, name, &ir::Definition::name);
    if (table == cheated.tables.end())
      throw std::runtime_error("there is no table " + name);
    if (table->kind == ir::Kind::Hint)
      table->kind = ir::Kind::Witness;
  }
  return ir::evaluate(cheated, tables);
}

Messages WrittenCircuit::falseAsserts(const Tables& tables) const {
  Messages messages;
  std::vector<bool> holds = evaluate(tables).holds;
  for (size_t at = 0; at < holds.size(); ++at)
    if (!holds[at])
      messages.push_back(circuit_.assertions[at].message);
  return messages;
}

std::optional<ir::Entries> WrittenCircuit::provedOutput(const Tables& tables) const {
  return falseAsserts(tables).empty() ? std::optional(evaluate(tables).outputs.at(0)) : std::nullopt;
}

std::set<ir::Entries> WrittenCircuit::acceptedWitnesses() const {
  Tables tables;
  for (const ir::Definition& table : circuit_.tables) {
    SPC_ASSERT(table.kind != ir::Kind::Challenge);
    if (table.kind == ir::Kind::Witness || table.kind == ir::Kind::Hint)
      tables[table.name].resize(ir::pointCount(table.axes).get_ui());
  }
  std::set<ir::Entries> accepted;
  do {
    if (falseAsserts(tables).empty())
      accepted.insert(tables.at(circuit_.tables[0].name));
  } while (advance(tables, circuit_.field.size()));
  return accepted;
}

} // namespace spc::test
