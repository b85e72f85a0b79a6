#include "compiler/plan/schedule/evaluation.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"
#include "compiler/plan/schedule/bit_circuits.h"
#include "compiler/plan/schedule/hints.h"
#include "compiler/plan/schedule/joins.h"
#include "compiler/plan/schedule/narrow_kernels.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace spc::plan {
namespace {

using abi::Method;
using Access = KernelSpec::Access;

std::string placeOf(const ir::Location& location) {
  return fmt::format("{}:{}:{}", location.file, location.line, location.column);
}

/// How a table is used by all that the circuit holds.
struct Uses {
  unsigned edges = 0;
  bool asFactorOnly = true, asElements = false, asIntegers = false;
  /// An output, a hint, an index or a transfer reads it as one array.
  bool needsEveryEntry = false;
  /// A link or an assert reads it, which costs a sparse table more than a dense one of modest size.
  bool prefersEveryEntry = false;
  /// A link or a formula takes integers from it.
  bool isLookedUpInProof = false;
  bool isDifference = false, isSide = false, isOutput = false;
};

class EvaluationPlanner {
public:
  EvaluationPlanner(const ir::Circuit& circuit, const CircuitForms& forms, const Tuning& tuning,
                    FunctionSet& functions)
      : circuit_(circuit), editable_(circuit), forms_(forms), tuning_(tuning), functions_(functions),
        scalars_(circuit, forms.words, functions), integers_(circuit), uses_(circuit.tables.size()) {
    scalars_.allowLanes(powerOfTwo(tuning.leastLaneBits));
  }

  Evaluation run() {
    for (ir::TableId id = 0; id < circuit_.tables.size(); ++id)
      noteUses(id);
    planRoots();
    for (ir::TableId id = 0; id < circuit_.tables.size(); ++id)
      planTable(id);
    markOnDemand();
    markScratch();
    for (ir::TableId id = 0; id < circuit_.tables.size(); ++id)
      if (result_.plan.tables[id].method == Method::Input || !result_.plan.tables[id].onDemand)
        refuseIfTooLarge(circuit_.tables[id], result_.costs[id]);
    return std::move(result_);
  }

private:
  void noteUses(ir::TableId id) {
    const ir::Definition& table = circuit_.tables[id];
    if (table.body == nullptr)
      return;
    for (ir::Expr node : ir::postOrder(table.body)) {
      if (!ir::isAccess(node))
        continue;
      Uses& uses = uses_[node->id];
      (node->op == ir::Op::Lookup ? uses.asIntegers : uses.asElements) = true;
      uses.isLookedUpInProof =
          uses.isLookedUpInProof || (node->op == ir::Op::Lookup && table.kind != ir::Kind::Hint);
      uses.needsEveryEntry =
          uses.needsEveryEntry || table.kind == ir::Kind::Hint || node->op == ir::Op::Lookup;
    }
    if (!forms_[id].vertex)
      return;
    const VertexForm& form = *forms_[id].vertex;
    std::vector<uint32_t> factors = form.factorOperands();
    for (uint32_t index = 0; index < form.summand.operands.size(); ++index) {
      if (const auto& edge = form.summand.operands[index].edge) {
        Uses& uses = uses_[edge->table];
        ++uses.edges;
        uses.asFactorOnly = uses.asFactorOnly && std::ranges::find(factors, index) != factors.end();
        uses.needsEveryEntry = uses.needsEveryEntry || form.isTransfer;
        uses.prefersEveryEntry = uses.prefersEveryEntry || !edge->links.empty();
      }
    }
  }

  void planRoots() {
    for (const ir::Output& output : circuit_.outputs) {
      result_.plan.outputs.push_back(output.table);
      uses_[output.table].needsEveryEntry = uses_[output.table].isOutput = true;
    }
    for (const ir::Assertion& assertion : circuit_.assertions) {
      uses_[assertion.difference].prefersEveryEntry = uses_[assertion.difference].isDifference = true;
      for (ir::TableId id : ir::fractionTables(assertion))
        uses_[id].needsEveryEntry = true;
      if (!assertion.checked)
        continue;
      uses_[assertion.side].prefersEveryEntry = uses_[assertion.side].isSide = true;
      result_.plan.assertions.push_back({assertion.difference, assertion.side, assertion.sideIsLeft,
                                         assertion.indexNames, assertion.shape, assertion.message,
                                         placeOf(assertion.location),
                                         static_cast<abi::AssertionPlan::Form>(assertion.form)});
      for (const ir::Shown& shown : assertion.shown) {
        uses_[shown.table].asElements = uses_[shown.table].needsEveryEntry = true;
        result_.plan.assertions.back().shown.push_back(
            {shown.label, shown.table, typeOf(circuit_.tables[shown.table].range)});
      }
    }
  }

  void planTable(ir::TableId id) {
    const ir::Definition& table = circuit_.tables[id];
    abi::TablePlan plan{.name = table.name,
                        .place = placeOf(table.location),
                        .bits = static_cast<uint8_t>(forms_[id].bits),
                        .isExtension = forms_[id].isExtension,
                        .needs = forms_[id].needs};
    for (const ir::Axis& axis : table.axes)
      plan.axes.push_back(axis.size);
    Cost cost{.entries = std::exp2(plan.bits)};
    // The verifier shares the code of links and formulas, and its tables of outputs, with the prover.
    bool needsWords = plan.isExtension || table.kind == ir::Kind::Constant || table.indexBound != 0 ||
                      uses_[id].isLookedUpInProof || uses_[id].isOutput;
    if (!needsWords && plan.bits >= (forms_.packsBits() ? tuning_.leastPackedBits : tuning_.leastNarrowBits))
      plan.storage = forms_.packsBits() ? abi::packedBits : integers_.storageFor(id);
    scalars_.setStorage(id, plan.storage);

    if (table.kind == ir::Kind::Challenge) {
      plan.method = Method::Challenge;
    } else if (table.kind == ir::Kind::Hint) {
      cost.work = planHint(ir::Builder(editable_), id, tuning_, integers_, scalars_, plan);
    } else if (ir::isComputed(table)) {
      planVertex(id, plan, cost);
    } else {
      planGiven(id, plan, cost);
    }
    if (plan.isSparse)
      scalars_.setStorage(id, plan.storage = {});
    std::vector<abi::NarrowKernels>& kernels = result_.plan.narrowKernels;
    if (plan.storage.isNarrow() &&
        std::ranges::count(kernels, plan.storage, &abi::NarrowKernels::storage) == 0)
      kernels.push_back(planNarrowKernels(circuit_.field, plan.storage, functions_));
    result_.plan.tables.push_back(std::move(plan));
    result_.costs.push_back(cost);
  }

  void planGiven(ir::TableId id, abi::TablePlan& plan, Cost& cost) {
    const ir::Definition& table = circuit_.tables[id];
    const Uses& uses = uses_[id];
    bool isTypedInput = table.kind == ir::Kind::Input && table.range;
    plan.isLookedUp = isTypedInput && uses.isLookedUpInProof;
    plan.integerLimbs = uses.asIntegers && !isTypedInput ? integerLimbs(table) : 0;
    if (table.kind != ir::Kind::Constant) {
      plan.input = inputCount_++;
      plan.hasElements = uses.asElements || isTypedInput || table.indexBound == 0;
      plan.isSparse = table.sparse && table.kind == ir::Kind::Input && table.indexBound == 0 &&
                      !plan.axes.empty() && maySpareZeros(id, true);
      if (plan.isSparse)
        cost.entries = std::min(cost.entries, tuning_.sparseEntriesPerIndex *
                                                  static_cast<double>(std::ranges::max(plan.axes)));
      return;
    }
    plan.method = Method::Constant;
    plan.hasElements = uses.asElements;
    const abi::BaseField& field = forms_.words.base;
    size_t wordBytes = plan.hasElements ? field.wordBytes() : 0, count = table.entries->size();
    plan.words.resize(count * wordBytes);
    plan.integers.resize(count * plan.integerLimbs);
    for (size_t i = 0; i < count; ++i) {
      const mpz_class& entry = (*table.entries)[i];
      if (plan.hasElements)
        abi::writeWord(
            field.toStored(table.holdsSpellings ? forms_.words.embed(entry) : field.fromInteger(entry)),
            &plan.words[i * wordBytes], wordBytes);
      if (plan.integerLimbs != 0)
        abi::writeWord(entry < 0 ? mpz_class(entry + (mpz_class(1) << 64 * plan.integerLimbs)) : entry,
                       reinterpret_cast<uint8_t*>(&plan.integers[i * plan.integerLimbs]),
                       8 * plan.integerLimbs);
    }
  }

  void planVertex(ir::TableId id, abi::TablePlan& plan, Cost& cost) {
    const VertexForm& form = *forms_[id].vertex;
    const abi::Summand& summand = form.summand;
    const Uses& uses = uses_[id];
    auto nodes = static_cast<double>(form.combiner.nodes.size());
    plan.summand = summand;
    if (form.isTransfer) {
      plan.method = Method::Transfer;
      cost.work = cost.entries + result_.costs[summand.operands[0].edge->table].entries;
      return;
    }

    // A false assert shows one entry of its side, and a join can work that out alone.
    bool isOnlyShown =
        isWide(id) && uses.isSide && !uses.isDifference && uses.edges == 0 && !uses.needsEveryEntry;
    plan.join = planJoin(form, result_.plan.tables, isOnlyShown, tuning_, functions_);
    if (isOnlyShown || !plan.join.guards.empty() || !plan.join.sparseGroups.empty()) {
      plan.method = Method::Joined;
      plan.kernel =
          addKernel(form, [](uint64_t mask) { return mask != 0 ? Access::Lanes : Access::Fixed; }, {});
      double points = joinedPoints(summand, plan.join, lowMask(summand.bits), result_.costs);
      cost.work = points * nodes;
      plan.isSparse = !plan.join.sparseGroups.empty() &&
                      maySpareZeros(id, uses.edges == 1 && uses.asFactorOnly) &&
                      tuning_.sparseEntryCost * points < cost.entries;
      cost.entries = plan.isSparse ? points : cost.entries;
    } else {
      if (forms_.packsBits() && !plan.isExtension && summand.bits >= tuning_.leastPackedBits)
        planBits(form, plan);
      else if (suitsIntegers(id, plan))
        planIntegers(id, plan);
      else
        planTiles(form, plan);
      cost.work = entriesIn(lowMask(summand.bits)) * summand.realShare(lowMask(summand.bits)) * nodes;
    }
    for (uint32_t index = 0; index < summand.operands.size(); ++index) {
      const abi::Operand& operand = summand.operands[index];
      if ((!operand.edge || result_.plan.tables[operand.edge->table].isSparse) && plan.join.writesOut(index))
        refuseIfTooLarge(circuit_.tables[id], {cost.work, entriesIn(operand.mask)});
    }
  }

  bool isWide(ir::TableId id) const { return std::cmp_greater(forms_[id].bits, tuning_.mostExpandedBits); }

  /// Whether to keep only the table's entries. A small one must also suit its readers.
  bool maySpareZeros(ir::TableId id, bool suitsReaders) const {
    const std::optional<VertexForm>& form = forms_[id].vertex;
    bool canFillIn = form && form->summand.summedBits != 0;
    bool isTooWide = canFillIn ? std::cmp_greater(forms_[id].bits, tuning_.mostFilledInBits) : isWide(id);
    return !uses_[id].needsEveryEntry && (isTooWide || (suitsReaders && !uses_[id].prefersEveryEntry));
  }

  /// Integer code has no tiles, so it suits a vertex that visits each entry of its largest table just a few
  /// times. It pays where it spares a narrow table the way through words.
  bool suitsIntegers(ir::TableId id, const abi::TablePlan& plan) const {
    constexpr int mostVisitsBits = 3;
    if (integers_.integerBody(id) == nullptr)
      return false;
    bool meetsNarrow = plan.storage.isNarrow();
    int largest = plan.bits;
    for (const abi::Operand& operand : plan.summand.operands) {
      const abi::TablePlan* read = operand.edge ? &result_.plan.tables[operand.edge->table] : nullptr;
      if (read != nullptr && read->isSparse)
        return false;
      meetsNarrow = meetsNarrow || (read != nullptr && read->storage.isNarrow());
      largest = std::max(largest, read != nullptr ? std::popcount(operand.mask) : 0);
    }
    return meetsNarrow && plan.summand.bits <= largest + mostVisitsBits &&
           cannotFault(circuit_.tables[id].body);
  }

  /// Where a hint would fault, a vertex goes on.
  bool cannotFault(ir::Expr body) const {
    return std::ranges::all_of(ir::postOrder(body), [&](ir::Expr node) {
      if (node->op == ir::Op::Divide || node->op == ir::Op::Modulo)
        return !node->operands[1]->range.holds(0);
      if (node->op == ir::Op::ShiftLeft || node->op == ir::Op::ShiftRight)
        return node->operands[1]->range.low >= 0;
      for (size_t axis = 0; ir::isAccess(node) && axis < node->operands.size(); ++axis)
        if (!ir::Range{0, circuit_.tables[node->id].axes[axis].size - 1}.holds(node->operands[axis]->range))
          return false;
      return true;
    });
  }

  void planIntegers(ir::TableId id, abi::TablePlan& plan) {
    ir::Circuit scratch{circuit_.field};
    ir::Expr element = ir::Builder(scratch).unary(ir::Op::FromInteger, integers_.integerBody(id));
    plan.method = Method::Integers;
    plan.hint = scalars_.hint(id, circuit_.tables[id].indices, integers_.entryFor(id, plan.storage, element),
                              plan.storage);
  }

  void planBits(const VertexForm& form, abi::TablePlan& plan) const {
    plan.method = Method::Bits;
    plan.onBits = bitCircuitOf(form.combiner, form.summand, forms_.words.base.wordBytes());
  }

  void planTiles(const VertexForm& form, abi::TablePlan& plan) {
    std::vector<abi::Footprint> footprints;
    for (const abi::Operand& operand : form.summand.operands) {
      bool copiesLowest = operand.edge && !operand.edge->sources.empty() && operand.edge->sources[0] >= 0;
      uint64_t adjacent = copiesLowest ? powerOfTwo(operand.edge->sources[0]) : lowestBits(operand.mask, 1);
      if (operand.edge)
        for (const abi::Link& link : operand.edge->links)
          if ((link.tableMask & 1) != 0)
            adjacent = lowestBits(link.vertexMask, 1);
      footprints.push_back({operand.mask, adjacent});
    }
    plan.method = Method::Tiled;
    plan.tiling =
        abi::chooseTiling(form.summand.freeMask(), form.summand.summedMask(), footprints, tuning_.tiles);
    auto access = [&](uint64_t mask) {
      return (mask & plan.tiling.lanes) != 0   ? Access::Lanes
             : (mask & plan.tiling.depth) != 0 ? Access::Steps
                                               : Access::Fixed;
    };
    plan.kernel = addKernel(form, access, plan.tiling);
  }

  abi::FunctionId addKernel(const VertexForm& form, const std::function<Access(uint64_t)>& access,
                            const abi::Tiling& tiling) {
    KernelSpec spec{form.combiner,
                    {},
                    tiling.reduces(),
                    tiling.depth != 0 ? KernelSpec::Depth::Usually : KernelSpec::Depth::Never};
    for (const abi::Operand& operand : form.summand.operands)
      spec.arguments.push_back({operand.isExtension, access(operand.mask)});
    return functions_.add(std::move(spec), Caller::ProverOnly, std::exp2(form.summand.bits));
  }

  /// The marked tables, and all that they need.
  std::vector<bool> withNeeds(std::vector<bool> isMarked) const {
    for (size_t id = isMarked.size(); id-- > 0;)
      if (isMarked[id])
        for (abi::TableId need : forms_[id].needs)
          isMarked[need] = true;
    return isMarked;
  }

  void markOnDemand() {
    std::vector<abi::TablePlan>& tables = result_.plan.tables;
    std::vector<bool> isChecked(tables.size()), isProved(tables.size());
    for (const ir::Output& output : circuit_.outputs)
      isChecked[output.table] = true;
    for (const ir::Assertion& assertion : circuit_.assertions) {
      isChecked[assertion.difference] = isChecked[assertion.difference] || assertion.checked;
      // The proof of an assert needs what it reads, and not its own zeros.
      for (abi::TableId need : tables[assertion.difference].needs)
        isProved[need] = isProved[need] || assertion.proved;
    }
    isChecked = withNeeds(std::move(isChecked));
    isProved = withNeeds(std::move(isProved));
    for (size_t id = 0; id < tables.size(); ++id) {
      tables[id].onDemand = !isChecked[id] && !isProved[id];
      tables[id].isOnlyProved = !isChecked[id] && isProved[id];
    }
  }

  /// The asserts that depend on a challenge are checked, and perhaps reported, once the proof is under way.
  void markScratch() {
    std::vector<bool> isCheckedLater(circuit_.tables.size()), isProved = ir::provedTables(circuit_);
    for (const abi::AssertionPlan& assertion : result_.plan.assertions) {
      if (!forms_[assertion.difference].isExtension)
        continue;
      isCheckedLater[assertion.difference] = true;
      for (const abi::ShownPlan& shown : assertion.shown)
        isCheckedLater[shown.table] = true;
    }
    // The proved tables that such an assert needs are at hand, so what they were computed from may go.
    for (size_t id = isProved.size(); id-- > 0;) {
      abi::TablePlan& table = result_.plan.tables[id];
      table.isScratch = !isProved[id] && !isCheckedLater[id] && !table.isExtension;
      if (isCheckedLater[id] && (!isProved[id] || table.isExtension || table.onDemand))
        for (abi::TableId need : table.needs)
          isCheckedLater[need] = true;
    }
  }

  const ir::Circuit& circuit_;
  /// A copy, for building expressions on its tables.
  ir::Circuit editable_;
  const CircuitForms& forms_;
  const Tuning& tuning_;
  FunctionSet& functions_;
  ScalarFunctions scalars_;
  IntegerTables integers_;
  std::vector<Uses> uses_;
  uint32_t inputCount_ = 0;
  Evaluation result_;
};

} // namespace

Evaluation scheduleEvaluation(const ir::Circuit& circuit, const CircuitForms& forms, const Tuning& tuning,
                              FunctionSet& functions) {
  return EvaluationPlanner(circuit, forms, tuning, functions).run();
}

} // namespace spc::plan
