#include "compiler/plan/report.h"

#include "compiler/ir/printer.h"
#include "compiler/plan/protocol/fraction_sums.h"
#include "compiler/plan/protocol/openings.h"
#include "runtime/abi/limbs.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace spc::plan {
namespace {

const char* methodName(abi::Method method) {
  constexpr const char* names[] = {"input",  "constant", "challenge",   "hint",   "tiled",
                                   "joined", "transfer", "on integers", "on bits"};
  return names[static_cast<size_t>(method)];
}

std::string counted(size_t count, const char* noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string describeStorage(abi::Storage storage) {
  if (storage.isBits)
    return ", kept as bits";
  return storage.isNarrow() ? ", kept in " + counted(storage.bytes, "byte") : "";
}

const char* deliveryName(abi::Delivery delivery) {
  constexpr const char* names[] = {"computed by the verifier", "sent", "hidden"};
  return names[static_cast<size_t>(delivery)];
}

std::string nameOf(const PlannedArgument& planned, abi::TableId id) {
  size_t tables = planned.circuit.tables.size();
  if (id < tables)
    return planned.circuit.tables[id].name;
  const abi::Tree& tree = planned.walk.plan.trees[id - tables];
  return tree.isPublished ? "commitment to " + nameOf(planned, tree.tables[0].table) : "witness tree";
}

std::string describeLink(const abi::Link& link) {
  constexpr const char* kinds[] = {"index", "scatter", "bound", "running sum"};
  const char* kind = kinds[static_cast<size_t>(link.kind)];
  if (link.automaton)
    return fmt::format("{} by automaton", kind);
  return fmt::format("{} by wiring table of 2^{} entries", kind, std::popcount(link.argumentMask()));
}

std::string describeOperand(const PlannedArgument& planned, const abi::Operand& operand) {
  if (!operand.edge)
    return operand.automaton ? "formula by automaton"
                             : fmt::format("formula of 2^{} entries", std::popcount(operand.mask));
  std::string text = nameOf(planned, operand.edge->table);
  for (const abi::Link& link : operand.edge->links)
    text += ", " + describeLink(link);
  return text;
}

std::string describeStep(const abi::Step& step, const abi::StepSchedule& schedule) {
  if (step.forwards)
    return step.isWeighted ? "claims passed on with new weights, 0 rounds" : "claim passed on, 0 rounds";
  std::string text = step.onlyMerges()                    ? "merge of claims"
                     : step.roundMask == 0                ? "direct check"
                     : !schedule.isStreamed               ? "sumcheck"
                     : schedule.join.sparseGroups.empty() ? "streamed sumcheck"
                                                          : "sparse sumcheck";
  if (step.roundMask != 0)
    text += fmt::format(", degree {}", std::ranges::max(step.degrees));
  text += ", " + counted(step.degrees.size(), "round");
  if (schedule.integerGrid)
    text += fmt::format(", {} on integers", schedule.integerGrid->rounds);
  if (size_t substituted = step.summand.bits - step.degrees.size(); substituted != 0)
    text += fmt::format(", {} substituted", counted(substituted, "linear bit"));
  if (step.isWeighted && !step.onlyMerges())
    text += ", claims merged";
  if (step.isWeighted && step.factoredMask() != 0)
    text += fmt::format(", weights on {} bits", step.weightBits);
  return text + (step.isHidden ? ", hidden" : "");
}

/// The number, from 1, of the wave that has this step.
size_t waveNumber(const abi::ArgumentPlan& plan, size_t step) {
  return std::ranges::upper_bound(plan.waves, step, {}, &abi::Wave::firstStep) - plan.waves.begin();
}

/// Only those of several steps.
std::string describeWaves(const abi::ArgumentPlan& plan) {
  auto rounds = [](const std::vector<uint32_t>& degrees) {
    return fmt::format("{} of degree {}", counted(degrees.size(), "round"), std::ranges::max(degrees));
  };
  std::string text;
  for (size_t number = 0; const abi::Wave& wave : plan.waves) {
    ++number;
    size_t steps = wave.endStep - wave.firstStep;
    if (steps == 1)
      continue;
    text += fmt::format("wave {}: {} steps share {}", number, steps,
                        wave.degrees.empty() ? "a check" : rounds(wave.degrees));
    if (!wave.stackDegrees.empty())
      text += fmt::format(", and form {} with {}", counted(wave.stacks.size(), "stack"),
                          rounds(wave.stackDegrees));
    text += wave.isHidden ? ", hidden\n" : "\n";
  }
  return text;
}

std::string inBytes(double bytes) {
  constexpr const char* units[] = {"B", "kB", "MB", "GB", "TB"};
  size_t unit = 0;
  for (; bytes >= 1000 && unit + 1 < std::size(units); ++unit)
    bytes /= 1000;
  return fmt::format("{:.{}f} {}", bytes, unit == 0 ? 0 : 1, units[unit]);
}

std::string describeCost(double work, double bytes) {
  return fmt::format("work 2^{:.1f}, memory {}", std::log2(std::max(work, 1.0)), inBytes(bytes));
}

std::string describeOpening(const abi::OpeningPlan& opening) {
  std::string text;
  for (const abi::Level& level : opening.levels)
    text += fmt::format("  code: {} rows of {} + {} blinders, length {}, {} queries{}\n", level.rows(),
                        level.columns, level.blinders, level.codeLength(), level.queries,
                        level.isListDecoded() ? fmt::format(", m = {}, lists of {}", level.multiplicity,
                                                            level.listSize().get_str())
                                              : "");
  return text;
}

std::string describePacking(const abi::Tree& tree, const abi::FieldSpec& field) {
  if (!tree.isPacked)
    return "";
  return fmt::format("  packed: 2^{} words of {} entries; {} partial sums, {} rounds\n", tree.committedBits(),
                     powerOfTwo(tree.slotBits), field.base.bits() - 1, tree.committedBits());
}

std::string describeHeader(const abi::Interface& interface) {
  const abi::FieldSpec& field = interface.field;
  return fmt::format("argument over {}{}, challenges of degree {} ({:.1f} bits), zero knowledge {}\n",
                     field.programField().name, field.subfield ? " in words of " + field.base.name : "",
                     field.degree(), field.log2Size(), interface.zeroKnowledge ? "on" : "off");
}

std::string explainSteps(const PlannedArgument& planned, const std::vector<size_t>& steps) {
  std::string text;
  for (size_t index : steps) {
    const abi::Step& step = planned.walk.plan.steps[index];
    const Cost& cost = planned.rounds.costs[index];
    text += fmt::format("  prove: {}; {}\n", describeStep(step, planned.rounds.schedule.steps[index]),
                        describeCost(cost.work, planned.memory.steps[index]));
    size_t number = waveNumber(planned.walk.plan, index);
    if (const abi::Wave& wave = planned.walk.plan.waves[number - 1]; wave.endStep - wave.firstStep > 1)
      text += fmt::format("    in wave {}\n", number);
    std::vector<std::string> notes;
    for (const abi::Operand& operand : step.summand.operands)
      if (std::string note = describeOperand(planned, operand);
          (!operand.edge || !operand.edge->links.empty()) && std::ranges::count(notes, note) == 0)
        notes.push_back(note);
    for (const std::string& note : notes)
      text += fmt::format("    reads {}\n", note);
  }
  return text;
}

std::string describeFractions(const PlannedArgument& planned, size_t index) {
  const abi::FractionSum& sum = planned.walk.plan.fractionSums[index];
  auto name = [&](uint32_t operand) { return nameOf(planned, sum.operands[operand].edge.table); };
  std::string parts;
  uint64_t leaves = 0;
  for (const abi::FractionSum::Part& part : sum.parts) {
    parts += fmt::format("  adds {} of {} / ({} - {})\n", leafCount(part), name(part.weight), name(part.pole),
                         name(part.key));
    leaves += leafCount(part);
  }
  // About 14 products in E for each leaf, half of them in the rounds' sums.
  constexpr double workPerLeaf = 14;
  return fmt::format(
      "tree of {} fractions\n{}  prove: {} levels, {} rounds{}; {}\n", leaves, parts, sum.bits,
      sum.bits * (sum.bits - 1) / 2, sum.isHidden ? ", hidden" : "",
      describeCost(workPerLeaf * static_cast<double>(leaves), planned.memory.fractionSums[index]));
}

std::string explainIntegers(const ir::Circuit& circuit) {
  std::string text = circuit.typedValues.empty() ? "" : "\nintegers:\n";
  for (const ir::TypedValue& value : circuit.typedValues) {
    const ir::Location& at = value.location;
    text += fmt::format("  {}:{}:{}: {}", at.file, at.line, at.column, value.name);
    if (value.range)
      text += " in " + typeOf(value.range)->toString();
    text += value.committedEntries == 0 && value.lookups == 0
                ? "; nothing to commit or look up\n"
                : fmt::format("; commits {}, looks up {}\n", value.committedEntries, value.lookups);
  }
  return text;
}

std::string explainProof(const PlannedArgument& planned) {
  const abi::FieldSpec& field = planned.interface.field;
  double outputs = 0;
  for (const abi::OutputSpec& output : planned.interface.outputs) {
    double entries = 1;
    for (uint64_t extent : output.shape)
      entries *= static_cast<double>(extent);
    outputs += entries * static_cast<double>(abi::wordsPerEntry(field.base, output.range)) *
               field.programField().wordBytes();
  }
  abi::OpeningBytes openings = openingBytes(planned.walk.plan, field.base, field.degree());
  const std::pair<const char*, double> parts[] = {
      {"header", abi::proofHeaderBytes},
      {"outputs", outputs},
      {"rounds", planned.walk.messages * field.degree() * field.base.wordBytes()},
      {"opened columns", openings.columns},
      {"Merkle paths", openings.paths},
      {"combined rows", openings.combinations}};
  double total = 0;
  std::string lines;
  for (const auto& [name, bytes] : parts) {
    total += bytes;
    lines += bytes == 0 ? "" : fmt::format("  {:>9}  {}\n", inBytes(bytes), name);
  }
  std::string text = fmt::format("proof: about {}\n{}", inBytes(total), lines);
  text += fmt::format("soundness: {} proven bits, set by the worst round\n",
                      abi::formatBits(planned.interface.securityBits));
  for (const ErrorTerm& term : planned.terms)
    text += fmt::format("  2^-{:<6} {} [{}]\n", abi::formatBits(std::max(abi::toDouble(term.bits), 0.0)),
                        term.round, term.bound);
  return text;
}

} // namespace

std::string listPlan(const PlannedArgument& planned) {
  std::string text = describeHeader(planned.interface);
  for (const abi::TablePlan& table : planned.evaluation.plan.tables) {
    text += fmt::format("table {}: {}, {} bits{}{}{}{}", table.name, methodName(table.method), table.bits,
                        describeStorage(table.storage), table.isSparse ? ", sparse" : "",
                        table.isExtension ? ", over E" : "", table.onDemand ? ", on demand" : "");
    if (table.method == abi::Method::Tiled)
      text += fmt::format(", lanes {:#x}, depth {:#x}", table.tiling.lanes, table.tiling.depth);
    if (table.method == abi::Method::Tiled || table.method == abi::Method::Joined)
      text += fmt::format(", kernel {}", table.kernel);
    text += table.join.guards.empty() ? "\n" : fmt::format(", {} guards\n", table.join.guards.size());
  }
  for (size_t index = 0; index < planned.walk.plan.fractionSums.size(); ++index)
    text += describeFractions(planned, index);
  for (size_t number = 0; const abi::Step& step : planned.walk.plan.steps) {
    const abi::StepSchedule& schedule = planned.rounds.schedule.steps[number++];
    text += fmt::format("step {}: {}\n", nameOf(planned, step.table), describeStep(step, schedule));
    if (step.roundMask != 0)
      text += fmt::format("  rounds on bits {:#x}, kernels {} and {}\n", step.roundMask, schedule.firstKernel,
                          schedule.laterKernel);
    for (size_t index = 0; index < step.deliveries.size(); ++index)
      text += fmt::format("  operand on bits {:#x}: {}; {}\n", step.summand.operands[index].mask,
                          describeOperand(planned, step.summand.operands[index]),
                          deliveryName(step.deliveries[index]));
  }
  text += describeWaves(planned.walk.plan);
  for (const abi::Tree& tree : planned.walk.plan.trees) {
    text += fmt::format("tree of {} bits:", tree.bits);
    for (const abi::Tree::Member& member : tree.tables)
      text += fmt::format(" {} at {}", nameOf(planned, member.table), member.offset);
    text += "\n" + describePacking(tree, planned.interface.field) + describeOpening(tree.opening);
  }
  if (planned.walk.plan.padSize != 0)
    text += fmt::format("pad of {} entries\n{}", planned.walk.plan.padSize,
                        describeOpening(planned.walk.plan.padOpening));
  return text;
}

std::string explainPlan(const PlannedArgument& planned) {
  const abi::ArgumentPlan& plan = planned.walk.plan;
  size_t tableCount = planned.circuit.tables.size();
  std::vector<std::vector<size_t>> stepsOf(tableCount + plan.trees.size());
  for (size_t index = 0; index < plan.steps.size(); ++index)
    stepsOf[plan.steps[index].table].push_back(index);

  std::string text = describeHeader(planned.interface) + explainIntegers(planned.circuit);
  for (ir::TableId id = 0; id < tableCount; ++id) {
    const abi::TablePlan& table = planned.evaluation.plan.tables[id];
    bool isEvaluated = planned.circuit.tables[id].body != nullptr && !table.onDemand;
    if (!isEvaluated && stepsOf[id].empty())
      continue;
    text += fmt::format("\n{}: {}\n", table.place,
                        planned.circuit.tables[id].body != nullptr ? ir::printEquation(planned.circuit, id)
                                                                   : table.name);
    const Cost& cost = planned.evaluation.costs[id];
    if (isEvaluated)
      text +=
          fmt::format("  evaluate: {}{}; {}\n", table.scatter ? "scattering hint" : methodName(table.method),
                      table.isSparse ? ", kept sparse" : describeStorage(table.storage),
                      describeCost(cost.work, planned.memory.tables[id]));
    text += explainSteps(planned, stepsOf[id]);
  }
  for (size_t index = 0; index < plan.fractionSums.size(); ++index)
    text += "\n" + describeFractions(planned, index);
  if (std::string waves = describeWaves(plan); !waves.empty())
    text += "\n" + waves;
  for (size_t tree = 0; tree < plan.trees.size(); ++tree)
    text += fmt::format("\n{}: 2^{} entries\n  commit: memory {}\n{}{}", nameOf(planned, tableCount + tree),
                        plan.trees[tree].bits, inBytes(planned.memory.trees[tree]),
                        explainSteps(planned, stepsOf[tableCount + tree]),
                        describePacking(plan.trees[tree], planned.interface.field) +
                            describeOpening(plan.trees[tree].opening));
  if (plan.padSize != 0)
    text += fmt::format("\npad: {} entries{}\n{}", plan.padSize,
                        plan.padOpening.levels.empty() ? ", as a row of the witness tree" : "",
                        describeOpening(plan.padOpening));
  text += fmt::format("\nmemory: about {} at the prover's peak\n", inBytes(planned.memory.peak));
  return text + explainProof(planned);
}

} // namespace spc::plan
