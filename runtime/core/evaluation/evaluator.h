#pragma once

#include "runtime/core/tables/store.h"

namespace spc {

/// Fills a store with hints and vertices.
class Evaluator {
public:
  /// `observe` sees each table as soon as it is computed.
  Evaluator(TableStore& store, const Progress& progress, std::function<void(abi::TableId)> observe = {});

  /// Computes all that outputs and asserts need and that depends on no challenge; or, once the store
  /// has the challenges, the rest.
  void evaluateAll(bool withChallenges);
  /// Checks the asserts of the same two kinds. Throws FalseStatement.
  void checkAsserts(bool withChallenges);
  /// Computes a table, and first what it reads, unless the store has it.
  void require(abi::TableId id);

  Outputs outputs() const;

private:
  void evaluateHint(abi::TableId id);
  Element entryOf(abi::TableId id, uint64_t position);
  [[noreturn]] void reportFalse(const abi::AssertionPlan& assertion, uint64_t position,
                                const Element& difference);

  TableStore& store_;
  const abi::EvaluationPlan& plan_;
  const Progress& progress_;
  std::function<void(abi::TableId)> observe_;
  /// A table that nothing reads is an assert's, and is freed once checked.
  std::vector<bool> isRead_;
};

} // namespace spc
