#include "compiler/plan/schedule/memory.h"

#include "compiler/plan/schedule/joins.h"
#include "runtime/abi/commitment_schedule.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace spc::plan {
namespace {

using abi::Method;

/// The executable and its libraries, before any table.
constexpr double processBytes = 10e6;
/// A key of a sparse table, an index, or a position in a wiring table.
constexpr double integerBytes = 8;
constexpr double bitBytes = 1.0 / 8;
/// A distinct entry of a table that a hint searches, in a hash map.
constexpr double searchedEntryBytes = 32;
/// The channel's affine forms and constraints, for each entry of the pad.
constexpr double bytesPerPadEntry = 700;
/// The same, with its factors and its weight, for a product that is put off.
constexpr double bytesPerProduct = 1400;
/// However short its tables are, a step has its plan and its claims; and in its wave, the state of its
/// rounds.
constexpr double bytesPerStep = 7000, bytesPerJoinedStep = 4000;
/// A join holds each sparse operand, its folded successor and a sorted list of keys.
constexpr double sparseCopies = 3;

double realEntries(const abi::Shape& axes) {
  double entries = 1;
  for (uint64_t size : axes)
    entries *= static_cast<double>(size);
  return entries;
}

/// Pages that are never written take no memory, and most ways to fill a table skip the padding of its first
/// axis.
double touchedShare(const abi::TablePlan& table) {
  if (table.isSparse || table.axes.empty() ||
      (table.method != Method::Input && table.method != Method::Tiled && table.method != Method::Integers &&
       table.method != Method::Hint && table.method != Method::Bits))
    return 1;
  return static_cast<double>(table.axes[0]) / static_cast<double>(std::bit_ceil(table.axes[0]));
}

class MemoryModel {
public:
  MemoryModel(const Protocol& protocol, const Evaluation& evaluation, const RoundsSchedule& rounds)
      : interface_(protocol.interface), plan_(protocol.walk.plan),
        products_(plan_.sharesSteps ? protocol.walk.products : 0), evaluation_(evaluation),
        tables_(evaluation.plan.tables), rounds_(rounds), word_(interface_.field.base.wordBytes()),
        element_(word_ * interface_.field.degree()), spelling_(interface_.field.programField().wordBytes()),
        isHeld_(tables_.size()), readsLeft_(plan_.readCounts(tables_.size())), weighing_(readsLeft_.size()),
        listedWeights_(readsLeft_.size()) {
    for (abi::TableId id = 0; id < tables_.size(); ++id)
      use_.tables.push_back(tables_[id].hasElements ? evaluation.costs[id].entries *
                                                          touchedShare(tables_[id]) * entryBytes(tables_[id])
                                                    : 0);
    for (abi::TableId id = 0; id < tables_.size(); ++id)
      readsLeft_[id] += tables_[id].isLookedUp ? 1 : 0;
    for (size_t index = 0; index < plan_.trees.size(); ++index)
      for (const abi::Tree::Member& member : plan_.trees[index].tables)
        treeOf_[member.table] = tables_.size() + index;
  }

  MemoryUse run() {
    take(static_cast<double>(plan_.steps.size()) * bytesPerStep);
    load();
    evaluate(false);
    for (const abi::Tree& tree : plan_.trees)
      for (const abi::Tree::Member& member : tree.tables)
        require(member.table);
    dropScratch();
    // An output is also spelt out, and copied into the proof.
    for (abi::TableId output : evaluation_.plan.outputs)
      take(2 * realEntries(tables_[output].axes) * spelling_);
    for (const abi::Tree& tree : plan_.trees)
      commit(tree);
    take(static_cast<double>(plan_.padSize) * bytesPerPadEntry +
         static_cast<double>(products_) * bytesPerProduct);
    evaluate(true);
    for (const abi::FractionSum& sum : plan_.fractionSums)
      use_.fractionSums.push_back(addFractions(sum));
    for (const abi::Wave& wave : plan_.waves) {
      for (size_t index = wave.firstStep; index < wave.endStep; ++index)
        use_.steps.push_back(prove(plan_.steps[index], rounds_.schedule.steps[index], rounds_.costs[index]));
      alive_ -= std::exchange(heldByWave_, 0);
      readByWave_.clear();
    }
    // The rounds on a tree's words have one table of weights.
    for (const abi::Tree& tree : plan_.trees)
      borrow(tree.isPacked ? entriesIn(lowMask(tree.committedBits())) * element_ : 0);
    for (size_t index = 0; index < plan_.trees.size(); ++index) {
      open(plan_.trees[index].opening);
      alive_ -= use_.trees[index];
    }
    return std::move(use_);
  }

private:
  /// Memory that is needed for a moment, and memory that is kept.
  void borrow(double bytes) { use_.peak = std::max(use_.peak, alive_ + bytes); }
  void take(double bytes) {
    borrow(bytes);
    alive_ += bytes;
  }

  double entryBytes(const abi::TablePlan& table) const {
    if (!table.storage.holdsWords())
      return table.storage.isBits ? bitBytes : table.storage.bytes;
    return (table.isExtension ? element_ : word_) + (table.isSparse ? integerBytes : 0);
  }

  /// Every input is read before the first is padded. An unpadded one is used where it lies.
  void load() {
    auto asRead = [&](abi::TableId id) {
      const abi::InputSpec& input = interface_.inputs[tables_[id].input];
      return tables_[id].isSparse
                 ? use_.tables[id]
                 : realEntries(tables_[id].axes) * (input.indexBound != 0 ? integerBytes : spelling_);
    };
    for (abi::TableId id = 0; id < tables_.size(); ++id)
      take(tables_[id].method == Method::Input ? asRead(id) : 0);
    for (abi::TableId id = 0; id < tables_.size(); ++id) {
      const abi::TablePlan& table = tables_[id];
      if (table.method != Method::Input && table.method != Method::Constant)
        continue;
      isHeld_[id] = true;
      double kept = use_.tables[id] + std::exp2(table.bits) * table.integerLimbs * integerBytes;
      // A constant is in the executable, and in the plan that is read from it.
      if (table.method == Method::Constant) {
        take(kept + 2 * static_cast<double>(table.words.size() + table.integers.size() * sizeof(int64_t)));
      } else if (kept != asRead(id) ||
                 (!table.isSparse && realEntries(table.axes) != std::exp2(table.bits))) {
        take(kept);
        alive_ -= asRead(id);
      }
    }
  }

  void evaluate(bool withChallenges) {
    std::vector<bool> isRead(tables_.size());
    for (const abi::TablePlan& table : tables_)
      for (abi::TableId need : table.needs)
        isRead[need] = true;
    for (abi::TableId output : evaluation_.plan.outputs)
      isRead[output] = true;
    for (abi::TableId id = 0; id < tables_.size(); ++id)
      if (!tables_[id].onDemand && isRead[id] && tables_[id].isExtension == withChallenges)
        require(id);
    for (const abi::AssertionPlan& assertion : evaluation_.plan.assertions) {
      if (tables_[assertion.difference].isExtension != withChallenges)
        continue;
      require(assertion.difference);
      if (!isRead[assertion.difference])
        drop(assertion.difference);
    }
  }

  void require(abi::TableId id) {
    if (id >= tables_.size() || isHeld_[id])
      return;
    const abi::TablePlan& table = tables_[id];
    // The others were evaluated in order, so this recursion stays shallow.
    for (abi::TableId need : table.needs)
      if (tables_[need].onDemand)
        require(need);
    isHeld_[id] = true;
    take(use_.tables[id]);
    // A hint that counts or finds has an entry for each value that it expects to meet.
    for (const abi::Search& search : table.searched)
      takeScratch(std::min(realEntries(tables_[search.table].axes), realEntries(table.axes)) *
                  searchedEntryBytes);
    for (abi::TableId sorted : table.sorted)
      takeScratch(realEntries(tables_[sorted].axes) * word_);
    if (table.method == Method::Integers || table.method == Method::Bits)
      return;
    double operands = 0;
    for (uint32_t index = 0; index < table.summand.operands.size(); ++index) {
      const abi::Operand& operand = table.summand.operands[index];
      if (table.method == Method::Joined && !table.join.writesOut(index))
        operands += operand.edge ? sparseCopies * use_.tables[operand.edge->table] : 0;
      else
        operands += bytesToRead(operand) + (table.method == Method::Joined && !operand.liesInOrder()
                                                ? writtenOut(operand, operand.mask)
                                                : 0);
    }
    borrow(operands);
  }

  void takeScratch(double bytes) {
    take(bytes);
    scratch_ += bytes;
  }

  void dropScratch() {
    alive_ -= scratch_;
    for (abi::TableId id = 0; id < tables_.size(); ++id)
      if (tables_[id].isScratch)
        drop(id);
  }

  void drop(abi::TableId id) {
    alive_ -= isHeld_[id] ? use_.tables[id] : 0;
    isHeld_[id] = false;
  }

  /// Of a table, or of a tree.
  bool holdsWords(abi::TableId id) const {
    if (id < tables_.size())
      return tables_[id].storage.holdsWords();
    return std::ranges::all_of(plan_.trees[id - tables_.size()].tables,
                               [&](const abi::Tree::Member& member) { return holdsWords(member.table); });
  }

  bool readsSparse(const abi::Operand& operand) const {
    return operand.edge && operand.edge->table < tables_.size() && tables_[operand.edge->table].isSparse;
  }

  /// A formula or a sparse table is written out first, and a wiring lists its positions.
  double bytesToRead(const abi::Operand& operand) const {
    if (!operand.edge || readsSparse(operand))
      return entriesIn(operand.mask) * (operand.isExtension ? element_ : word_);
    double bytes = 0;
    for (const abi::Link& link : operand.edge->links)
      if (link.kind == abi::Link::Kind::Scatter ||
          (link.kind == abi::Link::Kind::Gather && link.strides.empty()))
        bytes += entriesIn(link.argumentMask()) * integerBytes;
    return bytes;
  }

  double writtenOut(const abi::Operand& operand, uint64_t mask) const {
    return entriesIn(mask) * (operand.isExtension || (operand.mask & ~mask) != 0 ? element_ : word_);
  }

  static abi::EncodingSchedule encodingOf(const abi::Level& level, double entry) {
    return {level.columns, level.blinders, level.rows() * std::llround(entry), level.codeBits};
  }

  /// What it takes for a while to hash a codeword that is not kept, or else zero.
  static double pieceBytes(const abi::Level& level, double entry) {
    abi::EncodingSchedule encoding = encodingOf(level, entry);
    return encoding.isKept ? 0 : static_cast<double>(level.rows() << encoding.pieceBits) * entry;
  }

  /// The nodes that are kept, for each leaf.
  static double nodeBytes(const abi::Level& level) {
    return std::ldexp(2 * sizeof(Digest), -static_cast<int>(abi::unkeptMerkleHeight(level.codeBits)));
  }

  /// The rows of the code if they are kept, the mask's row, the nodes and a salt for each column.
  double levelBytes(const abi::Level& level, double entry) const {
    double perColumn = nodeBytes(level);
    perColumn += encodingOf(level, entry).isKept ? static_cast<double>(level.rows()) * entry : 0;
    perColumn += level.blinders != 0 ? element_ + abi::saltBytes : 0;
    return static_cast<double>(level.codeLength()) * perColumn;
  }

  void commit(const abi::Tree& tree) {
    // The members move side by side one at a time, and the first is the largest.
    if (tree.tables.size() > 1)
      borrow(use_.tables[tree.tables[0].table]);
    const abi::Level& level = tree.opening.levels[0];
    double secondTree =
        tree.isPublished ? static_cast<double>(level.codeLength()) * (nodeBytes(level) + abi::saltBytes) : 0;
    // The mask and the pad are each kept as a message too.
    double message = level.blinders != 0 ? static_cast<double>(level.messageLength()) * element_ : 0;
    double pad = tree.opening.carriesPad ? message + static_cast<double>(level.codeLength()) * element_ : 0;
    // A table of bits is its own words.
    bool copiesWords = tree.isPacked && !tables_[tree.tables[0].table].storage.isBits;
    double words = copiesWords ? entriesIn(lowMask(tree.committedBits())) * word_ : 0;
    use_.trees.push_back(words + levelBytes(level, word_) + secondTree + message + pad);
    take(use_.trees.back());
    borrow(pieceBytes(level, word_));
  }

  /// What it takes to work out the weights that a claim has through this link.
  double bytesToWeigh(const abi::Link& link) const {
    double onTable = entriesIn(link.tableMask);
    switch (link.kind) {
    case abi::Link::Kind::Gather:
      return 0;
    case abi::Link::Kind::Bounded:
      return onTable * element_;
    case abi::Link::Kind::Scatter:
      return onTable * (element_ + integerBytes) + entriesIn(link.vertexMask) * element_;
    case abi::Link::Kind::Prefix:
      return onTable * (3 * element_ + 2 * integerBytes);
    }
    return 0;
  }

  void noteClaims(const abi::Step& step) {
    for (size_t index = 0; index < step.deliveries.size(); ++index) {
      if (step.deliveries[index] == abi::Delivery::Computed)
        continue;
      const abi::Edge& edge = *step.summand.operands[index].edge;
      size_t home = treeOf_.contains(edge.table) ? treeOf_.at(edge.table) : edge.table;
      uint64_t linked = 0;
      double largest = 0;
      for (const abi::Link& link : edge.links) {
        linked |= link.tableMask;
        largest = std::max(largest, bytesToWeigh(link));
      }
      // Beside copied bits the links have a table of their own. Several are each spread over it, and
      // multiplied.
      bool copiesBits = std::ranges::any_of(edge.sources, [](int8_t source) { return source >= 0; });
      int linkTables = (copiesBits ? 1 : 0) + (edge.links.size() > 1 ? 2 : 0);
      weighing_[home] = std::max(weighing_[home], largest + linkTables * entriesIn(linked) * element_);
      if (step.forwards && step.isWeighted) {
        double moved = entriesIn(edge.links[0].tableMask) * element_;
        listedWeights_[home] += moved;
        take(moved);
      }
    }
  }

  /// Returns what the levels take: a fraction for every four leaves, or for every two that are not plain.
  double addFractions(const abi::FractionSum& sum) {
    for (const abi::FractionSum::Operand& operand : sum.operands)
      require(operand.edge.table);
    double bytes = 0;
    for (const abi::FractionSum::Part& part : sum.parts)
      bytes += storedLeaves(sum, part) * element_ / (sum.operands[part.weight].bits() == 0 ? 2 : 1);
    borrow(bytes);
    for (const abi::FractionSum::Operand& operand : sum.operands)
      if (--readsLeft_[operand.edge.table] == 0)
        drop(operand.edge.table);
    return bytes;
  }

  /// The prover skips padding only in whole blocks of lanes.
  static double storedLeaves(const abi::FractionSum& sum, const abi::FractionSum::Part& part) {
    double leaves = 1;
    for (const abi::Variable& axis : part.axes)
      leaves *=
          static_cast<double>(axis.firstBit + axis.bits <= sum.laneBits ? powerOfTwo(axis.bits) : axis.size);
    return leaves;
  }

  /// Returns the most that the step adds.
  double prove(const abi::Step& step, const abi::StepSchedule& schedule, const Cost& cost) {
    // A factored merge has only some short tables.
    if (schedule.columnBits != 0 || schedule.mergesBits)
      return 0;
    const std::vector<abi::Operand>& operands = step.summand.operands;
    double weights =
        step.isWeighted && !schedule.hasUnwrittenWeights ? std::exp2(step.weightBits) * element_ : 0;
    double weighing = weights != 0 ? weighing_[step.table] : 0, listed = listedWeights_[step.table];
    noteClaims(step);
    if (step.forwards) {
      double bytes = step.isWeighted ? weights + std::max(weighing, cost.entries * integerBytes) : 0;
      borrow(bytes);
      alive_ -= listed;
      return bytes;
    }
    for (const abi::Operand& operand : operands)
      if (operand.edge)
        require(operand.edge->table);

    Arguments arguments{.copies = weights, .scratch = weighing};
    for (uint32_t index = 0; index < operands.size(); ++index)
      schedule.isStreamed ? addStreamed(step, schedule, index, arguments)
                          : addDense(step, schedule, operands[index], arguments);
    double before = alive_;
    borrow(arguments.copies + arguments.scratch);
    for (const abi::Operand& operand : operands) {
      if (!operand.edge)
        continue;
      readByWave_.insert(operand.edge->table);
      if (--readsLeft_[operand.edge->table] == 0)
        drop(operand.edge->table);
    }
    double folding = std::min(alive_ + arguments.shared, before) + arguments.copies + arguments.folded;
    double held = folding - alive_ + bytesPerJoinedStep;
    heldByWave_ += held;
    take(held);
    alive_ -= listed;
    return std::max(arguments.copies + arguments.scratch, folding - before);
  }

  /// What a step's rounds hold.
  struct Arguments {
    /// Tables made for the step, and the largest that is needed only while one of them is made.
    double copies = 0, scratch = 0;
    /// The store's own tables, which stay for as long as the rounds read them.
    double shared = 0;
    /// The results of the first fold, unless they overwrite their sources.
    double folded = 0;
  };

  void addDense(const abi::Step& step, const abi::StepSchedule& schedule, const abi::Operand& operand,
                Arguments& arguments) const {
    if (operand.automaton && (operand.mask & step.roundMask) == 0)
      return;
    uint64_t own = operand.mask & step.roundMask;
    uint64_t mask = own == 0 || schedule.isHomogeneous ? (own == 0 ? 0 : step.roundMask)
                                                       : step.roundMask & lowMask(std::bit_width(own));
    bool isShared = operand.edge && !readsSparse(operand) && operand.mask == mask && operand.liesInOrder();
    double bytes = writtenOut(operand, mask);
    if (schedule.onBits.rounds != 0) {
      arguments.folded += entriesIn(mask) * element_ / std::exp2(schedule.onBits.rounds);
      return;
    }
    double touched = isShared && operand.edge->table < tables_.size()
                         ? std::min(bytes, use_.tables[operand.edge->table])
                         : bytes;
    if (isShared)
      arguments.shared += touched;
    else
      arguments.copies += bytes;
    if (operand.mask != mask || operand.edge)
      arguments.scratch = std::max(arguments.scratch, readsSparse(operand) ? 0 : bytesToRead(operand));

    double foldedBytes = entriesIn(mask) * element_ / std::exp2(roundsInFirstPass(step, schedule));
    bool isOwned =
        !isShared || (readsLeft_[operand.edge->table] == 1 && !readByWave_.contains(operand.edge->table) &&
                      holdsWords(operand.edge->table));
    if (mask == step.roundMask)
      arguments.folded +=
          !isOwned || foldedBytes > bytes ? foldedBytes : std::max(foldedBytes - touched, 0.0);
  }

  /// While every argument lies in F, the prover runs up to three rounds before it first folds.
  int roundsInFirstPass(const abi::Step& step, const abi::StepSchedule& schedule) const {
    if (schedule.integerGrid)
      return schedule.integerGrid->rounds;
    bool hasExtension =
        step.isWeighted || std::ranges::any_of(step.summand.operands, [&](const abi::Operand& operand) {
          return (operand.isExtension || (operand.mask & ~step.roundMask) != 0) &&
                 (operand.mask & std::bit_floor(step.roundMask)) != 0;
        });
    if (step.degrees.empty() || element_ == word_ || hasExtension)
      return 1;
    return step.degrees[0] <= 2 ? 3 : step.degrees[0] <= 5 ? 2 : 1;
  }

  void addStreamed(const abi::Step& step, const abi::StepSchedule& schedule, uint32_t index,
                   Arguments& arguments) const {
    const abi::Operand& operand = step.summand.operands[index];
    if (!schedule.join.writesOut(index)) {
      if (operand.edge)
        arguments.copies +=
            sparseCopies * evaluation_.costs[operand.edge->table].entries * (element_ + integerBytes);
      return;
    }
    uint64_t mask = operand.mask & step.roundMask;
    (operand.edge && operand.mask == mask && operand.liesInOrder() ? arguments.shared : arguments.copies) +=
        writtenOut(operand, mask);
    arguments.folded += entriesIn(mask) * element_ / ((mask & std::bit_floor(step.roundMask)) != 0 ? 2 : 1);
  }

  /// u and its weights, a copy of each for the sumcheck, and the next level.
  void open(const abi::OpeningPlan& opening) {
    double next = opening.levels.size() > 1
                      ? levelBytes(opening.levels[1], element_) + pieceBytes(opening.levels[1], element_)
                      : 0;
    borrow(4 * static_cast<double>(opening.levels[0].columns) * element_ + next);
  }

  const abi::Interface& interface_;
  const abi::ArgumentPlan& plan_;
  uint64_t products_;
  const Evaluation& evaluation_;
  const std::vector<abi::TablePlan>& tables_;
  const RoundsSchedule& rounds_;
  /// The bytes of an element of F, and of E.
  double word_, element_, spelling_;
  MemoryUse use_;
  double alive_ = processBytes;
  /// The part of it that hints have for searching and sorting.
  double scratch_ = 0;
  /// The part that a wave's steps keep until its last round, and the tables that they read.
  double heldByWave_ = 0;
  std::set<abi::TableId> readByWave_;
  std::vector<bool> isHeld_;
  /// By table and then by tree, the steps to come that read it.
  std::vector<uint64_t> readsLeft_;
  /// Likewise: the scratch for weighing its claims, and the weights that earlier steps have listed for it.
  std::vector<double> weighing_, listedWeights_;
  std::map<abi::TableId, size_t> treeOf_;
};

} // namespace

MemoryUse predictMemory(const Protocol& protocol, const Evaluation& evaluation,
                        const RoundsSchedule& rounds) {
  return MemoryModel(protocol, evaluation, rounds).run();
}

} // namespace spc::plan
