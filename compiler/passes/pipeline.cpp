#include "compiler/passes/pipeline.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"
#include "compiler/ir/checker.h"
#include "compiler/passes/fuse_axes.h"
#include "compiler/passes/lowering.h"
#include "compiler/passes/optimising.h"

#include <algorithm>
#include <variant>

namespace spc::passes {
namespace {

enum class Runs : uint8_t {
  Always,
  WhenOptimising,
  WhenOptimisingPaddedAxes,
  WhenOptimisingBits,
  WhenOptimisingWords
};

using Pass = ir::Circuit (*)(const ir::Circuit&);
using VersionedPass = ir::Circuit (*)(const ir::Circuit&, const abi::ProofVersion&);
using ConfiguredPass = ir::Circuit (*)(const ir::Circuit&, const Options&);

struct Step {
  std::string_view name;
  /// A proof fits one circuit, so a pass never changes what it does for a released version. One with a newer
  /// rule takes the version, and asks for its decision where the rule fires.
  std::variant<Pass, VersionedPass, ConfiguredPass> pass;
  Runs runs;
};

constexpr Step pipeline[] = {
    {"lower-integers", lowerIntegers, Runs::Always},
    {"wrap-roots", wrapRoots, Runs::Always},
    {"tabulate-lists", tabulateLists, Runs::Always},
    {"lower-selects", lowerSelects, Runs::Always},
    {"lower-products", lowerProducts, Runs::Always},
    {"lower-domain-values", lowerDomainValues, Runs::Always},
    {"distribute-integers", distributeIntegers, Runs::Always},
    {"lift-sums", liftSums, Runs::Always},
    {"simplify-indices", simplifyIndices, Runs::WhenOptimising},
    {"inline-copies", inlineCopies, Runs::WhenOptimising},
    {"share-common-vertices", shareCommonVertices, Runs::WhenOptimising},
    {"eliminate-variables", eliminateVariables, Runs::WhenOptimising},
    {"inline-copies", inlineCopies, Runs::WhenOptimising},
    {"inline-vertices", inlineVertices, Runs::WhenOptimising},
    {"simplify-indices", simplifyIndices, Runs::WhenOptimising},
    {"hoist-subexpressions", hoistSubexpressions, Runs::WhenOptimising},
    {"form-scans", formScans, Runs::WhenOptimising},
    {"distribute-integers", distributeIntegers, Runs::WhenOptimising},
    {"form-scatters", formScatters, Runs::WhenOptimising},
    {"split-degrees", splitDegrees, Runs::Always},
    {"split-bit-products", splitBitProducts, Runs::WhenOptimisingBits},
    {"share-common-vertices", shareCommonVertices, Runs::WhenOptimising},
    // Its weights lie in E, and would take a combiner off packed bits.
    {"merge-asserts", mergeAsserts, Runs::WhenOptimisingWords},
    {"remove-dead-tables", removeDeadTables, Runs::Always},
    {"fuse-axes", fuseAxes, Runs::WhenOptimisingPaddedAxes},
    {"merge-private-reads", mergePrivateReads, Runs::WhenOptimisingBits},
};

bool isDue(Runs runs, const ir::Circuit& circuit, const Options& options) {
  if (runs == Runs::Always || !options.optimise)
    return runs == Runs::Always;
  if (runs == Runs::WhenOptimising || runs == Runs::WhenOptimisingPaddedAxes)
    return runs == Runs::WhenOptimising || options.isArgument;
  bool isOnBits =
      options.isArgument && circuit.field.size() == 2 &&
      (ir::provesPrivateTables(circuit) || options.version.has(abi::decisions::publicBitsInWords));
  return isOnBits == (runs == Runs::WhenOptimisingBits);
}

ir::Circuit runChecked(const Step& step, const ir::Circuit& circuit, const Options& options) {
  ir::Circuit result;
  try {
    if (const auto* plain = std::get_if<Pass>(&step.pass))
      result = (*plain)(circuit);
    else if (const auto* versioned = std::get_if<VersionedPass>(&step.pass))
      result = (*versioned)(circuit, options.version);
    else
      result = std::get<ConfiguredPass>(step.pass)(circuit, options);
  } catch (const ir::IntegerTooWide&) {
    // Rearranging an integer near the limit can pass it. The program is still fine as written.
    if (step.runs == Runs::Always)
      throw;
    return circuit;
  }
  if (std::optional<std::string> reason = ir::whyMalformed(result))
    throw InternalError("internal error: after " + std::string(step.name) + ", " + *reason);
  return result;
}

/// A proof opens a commitment only to settle a claim on its table. This runs last, because any pass may
/// fold the only read away.
void refuseUnopenedCommitments(const ir::Circuit& circuit, const abi::ProofVersion& version) {
  std::vector<bool> isProved = ir::provedTables(circuit);
  for (ir::TableId id = 0; id < circuit.tables.size(); ++id) {
    const ir::Definition& table = circuit.tables[id];
    if (table.kind == ir::Kind::Committed && !isProved[id] && version.has(abi::decisions::openedCommitments))
      throw ir::CircuitError(table.location,
                             "no output or assert depends on the committed table '" + table.name +
                                 "', so a proof would not open its commitment",
                             "a read in a hint proves nothing, and nor does one that cancels; assert how the "
                             "results follow from this table");
  }
}

} // namespace

ir::Circuit lowerForArgument(ir::Circuit circuit, const Options& options) {
  if (std::optional<std::string> reason = ir::whyMalformed(circuit))
    throw InternalError("internal error: before any pass, " + *reason);
  for (const Step& step : pipeline)
    if (isDue(step.runs, circuit, options))
      circuit = runChecked(step, circuit, options);
  if (std::optional<std::string> reason = ir::whyNotNormal(circuit))
    throw InternalError("internal error: after the last pass, " + *reason);
  refuseUnopenedCommitments(circuit, options.version);
  return circuit;
}

ir::Circuit runPasses(ir::Circuit circuit, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    const Step* step = std::ranges::find(pipeline, name, &Step::name);
    if (step == std::end(pipeline))
      throw UserError("there is no pass '" + name + "'");
    if (step->runs != Runs::Always)
      if (std::optional<std::string> reason = ir::whyNotNormal(circuit))
        throw UserError(name + " needs the normal form, but " + *reason);
    circuit = runChecked(*step, circuit, {});
  }
  return circuit;
}

} // namespace spc::passes
