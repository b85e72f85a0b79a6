#pragma once

#include "runtime/core/tables/store.h"

namespace spc {

/// Fills a store with hints and vertices.
class Evaluator {
public:
  /// `observe` sees each table as soon as it is computed.
  Evaluator(TableStore& store, const Progress& progress, std::function<void(abi::TableId)> observe = {});

  /// A proof also needs what the asserts that are never checked read.
  enum class Purpose : uint8_t { Proving, Checking };

  /// Computes all that outputs and asserts need and that depends on no challenge; or, once the store
  /// has the challenges, the rest. If a hint faults, it throws FalseStatement where a false condition may be
  /// the cause, and otherwise UserError.
  void evaluateAll(bool withChallenges, Purpose purpose = Purpose::Proving);
  /// Checks the asserts of the same two kinds. Throws FalseStatement.
  void checkAsserts(bool withChallenges);
  /// Computes a table, and first what it reads, unless the store has it.
  void require(abi::TableId id);

  Outputs outputs() const;

private:
  /// The first entry at which an assert is false.
  struct Falsehood {
    const abi::AssertionPlan& assertion;
    uint64_t position = 0;
    Element difference;
  };

  std::optional<Falsehood> check(const abi::AssertionPlan& assertion);
  /// The same, but finds nothing if a hint that the assert needs faults.
  std::optional<Falsehood> tryCheck(const abi::AssertionPlan& assertion);
  void reportAnyFalseCondition();
  /// Reports this one, unless an assert before it is false too.
  [[noreturn]] void reportFirstFalse(const Falsehood& condition);
  [[noreturn]] void report(const Falsehood& falsehood);
  std::string describeSides(const Falsehood& falsehood);
  std::string describeShown(const Falsehood& falsehood);
  Element entryOf(abi::TableId id, uint64_t position);

  TableStore& store_;
  const abi::EvaluationPlan& plan_;
  const Progress& progress_;
  std::function<void(abi::TableId)> observe_;
  /// A table that nothing reads is an assert's, and is freed once checked.
  std::vector<bool> isRead_;
  std::vector<abi::TableId> lastReader_;
};

} // namespace spc
