#include "test/unit/stdlib/forgery.h"

#include "compiler/ir/analysis.h"
#include "compiler/passes/pipeline.h"
#include "runtime/argument/prover/prove.h"
#include "runtime/argument/verifier/verify.h"
#include "runtime/base/support/errors.h"
#include "runtime/core/evaluation/evaluator.h"
#include "runtime/core/tables/padding.h"
#include "test/support/jit/jit.h"
#include "test/support/opt/source.h"

#include <cstring>

namespace spc::test {
namespace {

/// An entry x becomes `scale * x + shift / divisor`, and the next one gains `nextShift`.
struct Change {
  int64_t scale, shift, nextShift, divisor = 1;
};

// Those that change two entries keep their plain sum, or the number that they spell as digits.
// The last adds a fraction.
constexpr Change changes[] = {{-1, 0, 0}, {1, 2, -1}, {1, -2, 1},  {1, 1, 0},   {1, -1, 0},
                              {1, 1, -1}, {1, -1, 1}, {1, 16, -1}, {1, 1, 0, 8}};
/// A table longer than this gets only the first two changes, with later hints computed afresh.
constexpr uint64_t longTable = 100;

struct Attempt {
  abi::TableId table;
  uint64_t entry;
  Change change;
  bool keepsHints;
};

struct Outcome {
  NamedNumbers inputs, outputs;
  std::map<abi::TableId, Table> committedHints;
};

/// A cheat skips the prover's own checks, and need not keep a table within its range. So the circuit checks
/// just what it proves, and holds any element anywhere.
plan::Plan planForCheat(const ir::Circuit& written) {
  ir::Circuit circuit = passes::lowerForArgument(written, {});
  for (ir::Assertion& assertion : circuit.assertions) {
    SPC_ASSERT(assertion.fractions.empty()); // Nothing could check these.
    assertion.checked = assertion.proved;
    assertion.indexNames.resize(assertion.shape.size());
  }
  for (ir::Definition& table : circuit.tables)
    if (!ir::isSupplied(table))
      table.range.reset();
  return plan::planArgument(circuit, {});
}

class Forger {
public:
  Forger(const std::string& source, const NamedNumbers& inputs,
         const std::function<Truth(const NamedNumbers&)>& truth, Hints hints)
      : written_(elaborateSource(source)), loaded_(planForCheat(written_)),
        tables_(loaded_.program().evaluation().tables), inputs_(inputs), truth_(truth), hints_(hints),
        isCommitted_(tables_.size()) {
    for (const auto& [name, numbers] : inputs)
      entries_[name].assign(numbers.begin(), numbers.end());
    for (const abi::TablePlan& table : tables_)
      for (abi::TableId need : table.needs)
        if (table.method != abi::Method::Hint && tables_[need].method == abi::Method::Hint)
          isCommitted_[need] = true;
  }

  std::string search() {
    Bytes proof = argument::prove(loaded_.program(), loaded_.inputs(entries_), {}, progress_).proof;
    auto accepted = argument::verify(loaded_.program(), loaded_.publicInputs(entries_), {}, proof, progress_);
    if (named(accepted.outputs) != truth_(inputs_))
      return "the honest outputs are wrong";
    honest_ = run(nullptr);
    for (abi::TableId id = 0; id < tables_.size(); ++id)
      if (tables_[id].method == abi::Method::Hint || isWitness(tables_[id]))
        if (std::string forgery = searchTable(id); !forgery.empty())
          return forgery;
    return {};
  }

private:
  bool isWitness(const abi::TablePlan& table) const {
    return table.method == abi::Method::Input &&
           loaded_.program().interface().inputs[table.input].visibility != abi::Visibility::Public;
  }

  std::string searchTable(abi::TableId id) {
    uint64_t count = entryCount(tables_[id].axes);
    // The truth is stated on small integers, so a witness gets no fraction.
    size_t kinds = std::size(changes) - (isWitness(tables_[id]) ? 1 : 0);
    std::span tried(changes, count > longTable ? 2 : kinds);
    for (uint64_t entry = 0; entry < count; ++entry)
      for (Change change : tried)
        for (bool keepsHints : {true, false})
          if ((!keepsHints || count <= longTable) && forges({id, entry, change, keepsHints}))
            return tables_[id].name + " is free at entry " + std::to_string(entry);
    return {};
  }

  bool forges(const Attempt& attempt) {
    Outcome outcome;
    try {
      outcome = run(&attempt);
    } catch (const FalseStatement&) {
      return false;
    } catch (const UserError&) { // A later hint could not be computed from the changed entry.
      return false;
    }
    if (outcome.outputs != truth_(outcome.inputs))
      return true;
    if (hints_ == Hints::MayVary)
      return false;
    return outcome.inputs == inputs_ && std::ranges::any_of(outcome.committedHints, [&](const auto& hint) {
             // The lowering's own hints have their own tests, and some have a harmless choice.
             if (std::ranges::none_of(written_.tables, [&](const ir::Definition& table) {
                   return table.kind == ir::Kind::Hint && table.name == tables_[hint.first].name;
                 }))
               return false;
             ByteSpan words = hint.second.planeBytes(0);
             return std::memcmp(words.data(), honest_.committedHints.at(hint.first).word(0), words.size()) !=
                    0;
           });
  }

  void apply(const Attempt& attempt, const WritableTable& table) const {
    const abi::Shape& axes = tables_[attempt.table].axes;
    const Field& field = loaded_.field();
    uint64_t at = paddedPosition(axes, attempt.entry);
    auto [scale, shift, nextShift, divisor] = attempt.change;
    table.set(at, table[at] * field.fromInteger(scale) +
                      field.fromInteger(shift) * field.fromInteger(divisor).inverse());
    uint64_t next = paddedPosition(axes, (attempt.entry + 1) % entryCount(axes));
    table.set(next, table[next] + field.fromInteger(nextShift));
  }

  /// Throws FalseStatement if an assert fails.
  Outcome run(const Attempt* attempt) {
    TableStore store(loaded_.program(), loaded_.inputs(entries_));
    store.drawChallenges(random_);
    auto alter = [&](abi::TableId id) {
      if (attempt != nullptr && attempt->table == id)
        apply(*attempt, WritableTable::reclaim(store[id]));
    };
    if (attempt != nullptr && attempt->keepsHints)
      for (const auto& [id, table] : honest_.committedHints)
        store.put(id, table.clone());
    if (attempt != nullptr && store.has(attempt->table))
      alter(attempt->table);
    Evaluator evaluator(store, progress_, alter);
    for (bool withChallenges : {false, true})
      evaluator.checkAsserts(withChallenges);
    evaluator.evaluateAll(false);

    Outcome outcome{inputs_, named(evaluator.outputs())};
    for (abi::TableId id = 0; id < tables_.size(); ++id) {
      if (isWitness(tables_[id]))
        outcome.inputs[tables_[id].name] = numbersOf(spellingsOf(tables_[id].axes, store[id]));
      if (isCommitted_[id] && store.has(id))
        outcome.committedHints[id] = store[id];
    }
    return outcome;
  }

  Numbers numbersOf(const abi::TableData& data) const {
    const Field& field = loaded_.field();
    Numbers numbers;
    for (size_t at = 0; at < data.words.size(); at += field.wordBytes()) {
      mpz_class value = abi::readWord(data.words.data() + at, field.wordBytes());
      mpz_class negated = field.spec().base.subtract(0, value);
      numbers.push_back(negated < value ? -negated.get_si() : value.get_si());
    }
    return numbers;
  }

  NamedNumbers named(const Outputs& outputs) const {
    NamedNumbers numbers;
    for (size_t index = 0; index < outputs.size(); ++index)
      numbers[loaded_.program().interface().outputs[index].name] = numbersOf(outputs[index]);
    return numbers;
  }

  ir::Circuit written_;
  LoadedProgram loaded_;
  const std::vector<abi::TablePlan>& tables_;
  const NamedNumbers& inputs_;
  const std::function<Truth(const NamedNumbers&)>& truth_;
  Hints hints_;
  LoadedProgram::Entries entries_;
  std::vector<bool> isCommitted_;
  Outcome honest_;
  Progress progress_;
  CipherRandom random_;
};

} // namespace

std::string findForgery(const std::string& source, const NamedNumbers& inputs,
                        const std::function<Truth(const NamedNumbers&)>& truth, Hints hints) {
  return Forger(source, inputs, truth, hints).search();
}

} // namespace spc::test
