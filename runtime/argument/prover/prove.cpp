#include "runtime/argument/prover/prove.h"

#include "runtime/argument/prover/committed_rows.h"
#include "runtime/argument/prover/proving_party.h"
#include "runtime/argument/prover/secret.h"
#include "runtime/argument/verifier/statement.h"
#include "runtime/core/algebra/packed_bits.h"
#include "runtime/core/algebra/subfield.h"

#include <set>

namespace spc::argument {
namespace {

/// One proof. verify.cpp reads what this writes, in the same order.
class Prover {
public:
  Prover(const Program& program, const Openings& openings, Progress& progress, Conduct& conduct)
      : program_(program), tables_(program.evaluation().tables), openings_(openings), progress_(progress),
        conduct_(conduct), transcript_(program.field(), conduct) {
    for (const auto& [name, opening] : openings) {
      secrets_[name] = Secret::decode(opening.secret, name);
      commitments_[name] = secrets_[name].commitment;
    }
    setting_ = settingOf(program, commitments_);
  }

  Proved run(Inputs inputs, const OutputCheck& checkOutputs = {}) {
    const abi::ArgumentPlan& plan = setting_.plan;
    progress_.time(Phase::Bind, [&] {
      transcript_.send(proofHeader(program_.interface()));
      bindStatement(transcript_, program_.interface(), inputs, commitments_);
    });
    progress_.time(Phase::Load, [&] { load(std::move(inputs)); });
    Evaluator evaluator(*store_, progress_, [&](abi::TableId id) { conduct_.alter(id, (*store_)[id]); });
    Outputs outputs;
    progress_.time(Phase::Evaluate, [&] {
      evaluate(evaluator, false);
      outputs = evaluator.outputs();
      for (const abi::Tree& tree : plan.trees)
        for (const abi::Tree::Member& member : tree.tables)
          evaluator.require(member.table);
      store_->dropScratch();
    });
    if (checkOutputs)
      checkOutputs(outputs);
    progress_.time(Phase::Bind, [&] { sendOutputs(outputs); });
    progress_.time(Phase::Commit, [&] { commitTables(); });
    progress_.time(Phase::Bind, [&] {
      transcript_.chain(plan.chainLength);
      store_->drawChallenges(transcript_);
    });
    progress_.time(Phase::Evaluate, [&] { evaluate(evaluator, true); });

    ProvingChannel channel(transcript_, pad_, conduct_);
    std::vector<TreeClaim> claims;
    progress_.time(Phase::Sumcheck, [&] {
      ProvingParty party(plan, *store_, evaluator, channel);
      claims = walk(plan, *store_, channel, party, progress_);
    });
    progress_.time(Phase::Open, [&] {
      spendOpenings();
      for (size_t tree : plan.openingOrder())
        committed_[tree].open(channel, plan.trees[tree].opening, claims[tree].point, claims[tree].value);
      if (!plan.padOpening.levels.empty())
        committed_.back().openPad(channel);
    });
    return {transcript_.takeProof(), std::move(outputs), setting_.securityBits};
  }

private:
  void load(Inputs inputs) {
    store_.emplace(program_, std::move(inputs));
    for (const abi::Tree& tree : setting_.plan.trees)
      reserveBits(tree);
    for (abi::TableId id = 0; id < tables_.size(); ++id)
      if (tables_[id].method == abi::Method::Input && store_->has(id) &&
          program_.interface().inputs[tables_[id].input].visibility != abi::Visibility::Public)
        conduct_.alter(id, (*store_)[id]);
  }

  void evaluate(Evaluator& evaluator, bool withChallenges) const {
    evaluator.evaluateAll(withChallenges);
    if (conduct_.checksAsserts())
      evaluator.checkAsserts(withChallenges);
  }

  void sendOutputs(const Outputs& outputs) {
    std::set<abi::TableId> sent;
    for (size_t index = 0; index < outputs.size(); ++index)
      if (sent.insert(program_.evaluation().outputs[index]).second)
        transcript_.send({outputs[index].words.data(), outputs[index].words.size()});
  }

  /// Moves the tree's tables side by side. If one is narrow, they all stay as they are.
  Table stack(const abi::Tree& tree) {
    if (tree.tables.size() == 1)
      return (*store_)[tree.tables[0].table];
    if (bitTree_.holdsBits())
      return stackBits(tree);
    std::map<uint64_t, Table> members;
    for (const abi::Tree::Member& member : tree.tables)
      members[member.offset] = (*store_)[member.table];
    if (std::ranges::any_of(members, [](const auto& member) { return !member.second.holdsWords(); }))
      return Table::stacked(program_.field(), powerOfTwo(tree.bits), std::move(members));
    members.clear();
    WritableTable all(program_.field(), Over::Base, powerOfTwo(tree.bits));
    for (const abi::Tree::Member& member : tree.tables) {
      WritableTable place = all.slice(member.offset, (*store_)[member.table].size());
      place.assign((*store_)[member.table]);
      store_->put(member.table, place);
    }
    return all;
  }

  /// A hint that writes whole rows of bits can write them where its tree needs them. Only the witness tree
  /// has more than one table.
  void reserveBits(const abi::Tree& tree) {
    if (tree.tables.size() == 1 || !tables_[tree.tables[0].table].storage.isBits)
      return;
    bitTree_ = WritableTable(program_.field(), abi::packedBits, powerOfTwo(tree.bits));
    for (const auto& [id, offset] : tree.tables)
      if (tables_[id].rowBits != 0)
        store_->reserve(id, bitTree_.slice(offset, powerOfTwo(tables_[id].bits)));
  }

  Table stackBits(const abi::Tree& tree) {
    WritableTable all = std::exchange(bitTree_, {});
    for (const auto& [id, offset] : tree.tables) {
      WritableTable place = all.slice(offset, (*store_)[id].size());
      if (place.shares((*store_)[id]))
        continue;
      assignBits(place, asBits((*store_)[id]));
      // Hints read a table in the storage that they were compiled for, and from the start of a byte.
      if ((*store_)[id].holdsBits() && place.firstBit() == 0)
        store_->put(id, place);
    }
    return all;
  }

  void commitTables() {
    const abi::ArgumentPlan& plan = setting_.plan;
    pad_ = WritableTable(program_.field(), Over::Extension, plan.padSize);
    if (plan.padSize != 0)
      conduct_.random(Conduct::Draw::Pad).fill(pad_);
    for (size_t index = 0; index < plan.trees.size(); ++index) {
      const abi::Tree& tree = plan.trees[index];
      Table rows = stack(tree);
      store_->put(tables_.size() + index, rows);
      if (tree.isPacked) {
        rows = packEntries(rows);
        conduct_.alter(Conduct::Stage::Words, {index}, rows);
        store_->put(wordsOfTree(*store_, plan, index), rows);
      }
      if (tree.isPublished) {
        committed_.push_back(recommit(tree, rows));
        committed_.back().addMask(conduct_, {index});
      } else {
        committed_.emplace_back(keptRows(rows, tree.opening), tree.opening.levels[0], conduct_,
                                Conduct::Place{index},
                                tree.opening.carriesPad ? std::optional<Table>(pad_) : std::nullopt);
      }
      transcript_.send(committed_.back().rootBytes());
    }
    if (!plan.padOpening.levels.empty()) {
      committed_.emplace_back(pad_, plan.padOpening.levels[0], conduct_, Conduct::Place{Conduct::Place::pad});
      transcript_.send(committed_.back().rootBytes());
    }
  }

  CommittedRows recommit(const abi::Tree& tree, const Table& vector) const {
    abi::TableId id = tree.tables[0].table;
    const Commitment& commitment = setting_.published.at(id);
    CommittedRows rows(vector, tree.opening.levels[0], secrets_.at(tables_[id].name).key);
    if (rows.root() != commitment.root && conduct_.checksAsserts())
      throw UserError("the data for '" + tables_[id].name +
                      "' is not what its secret file committed to; no opening was spent");
    return rows;
  }

  void spendOpenings() const {
    for (const abi::Tree& tree : setting_.plan.trees)
      if (tree.isPublished)
        openings_.at(tables_[tree.tables[0].table].name)
            .spend(tree.opening.levels[0].queries, tree.opening.levels[0].blinders);
  }

  const Program& program_;
  const std::vector<abi::TablePlan>& tables_;
  const Openings& openings_;
  Progress& progress_;
  Conduct& conduct_;
  ProvingTranscript transcript_;
  std::map<std::string, Secret> secrets_;
  Commitments commitments_;
  Setting setting_;
  std::optional<TableStore> store_;
  /// By tree, and then a pad that no tree carries.
  std::vector<CommittedRows> committed_;
  WritableTable pad_;
  /// The witness tree while its tables are computed, if they are packed bits.
  WritableTable bitTree_;
};

} // namespace

Proved prove(const Program& program, Inputs inputs, const Openings& openings, Progress& progress,
             const OutputCheck& checkOutputs) {
  Conduct honest;
  return Prover(program, openings, progress, honest).run(std::move(inputs), checkOutputs);
}

Proved prove(const Program& program, Inputs inputs, const Openings& openings, Progress& progress,
             Conduct& conduct) {
  return Prover(program, openings, progress, conduct).run(std::move(inputs));
}

} // namespace spc::argument
