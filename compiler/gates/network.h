#pragma once

#include "compiler/gates/operation.h"

#include <deque>
#include <set>

// A circuit as single gates, on one set of data. Only what a dishonest prover or the challenges can change
// becomes a gate: all else is folded to a constant as the network is built.
namespace spc::gates {

using GateId = uint32_t;
using RowId = uint32_t;
constexpr GateId noGate = ~GateId{0};

/// A gate takes about 150 bytes with all that the audit keeps of it.
constexpr uint64_t mostGates = 4'000'000;

/// Thrown past a limit. `what()` says which, as `more than 100 gates`.
class TooLarge : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A gate, or else a constant.
struct Term {
  GateId gate = noGate;
  Value constant;
  bool isConstant() const { return gate == noGate; }
};

struct Gate {
  enum class Kind : uint8_t {
    Constant,
    Challenge,
    Hint,      // an entry that the prover chooses; operands: its formula
    Operation, // operands: those of `operation`
    Member,    // keeps the row `operation.id` up to date; operands: its entry at `position`
    Access,    // Read, Count, Find or Sorted, on that row; operands: the position, or the element sought.
               // A Read has the member that it found when it was made as well.
  };
  Kind kind = Kind::Constant;
  bool dependsOnHints = false;
  /// In the challenges.
  float degree = 0;
  uint32_t position = 0;
  /// They come before it.
  std::array<GateId, 3> operands{noGate, noGate, noGate};
  Operation operation;

  bool isRandom() const { return degree > 0; }
  bool is(ir::Op op) const { return kind == Kind::Operation && operation.op == op; }
};

/// Entries that are searched, sorted, or read at a position that may change. An edge from each of them to
/// each reader would be quadratic, so the row knows which readers a change concerns.
struct Row {
  std::vector<mpz_class> values;
  /// For each entry; noGate for a constant.
  std::vector<GateId> members;
  bool dependsOnHints = false;
  float degree = 0;
  /// The gates of Count and Find, by what they sought when they were made; and those of Sorted.
  std::multimap<mpz_class, GateId> searchers;
  std::vector<GateId> sorters;
  /// Both are empty until they are needed.
  std::map<mpz_class, std::set<uint32_t>> positions;
  std::vector<mpz_class> sorted;
};

class Network {
public:
  explicit Network(const ir::Circuit& circuit);

  const Arithmetic& arithmetic() const { return arithmetic_; }
  /// Later draws come from an extension with at least 2^bits elements.
  void chooseChallengeField(double bits) { arithmetic_ = Arithmetic(circuit_.field, bits); }
  mpz_class drawChallenge() { return arithmetic_.random(coins_); }

  GateId size() const { return gates_.size(); }
  const Gate& operator[](GateId id) const { return gates_[id]; }
  const Value& value(GateId id) const { return values_[id]; }
  const Value& value(const Term& term) const {
    return term.isConstant() ? term.constant : values_[term.gate];
  }
  const Row& row(RowId id) const { return rows_[id]; }

  // Building. Each may throw TooLarge.

  /// `result` must be no operand.
  void apply(const Operation& operation, const std::array<const Term*, 3>& operands, Term& result);
  Term apply(const Operation& operation, const Term& a);
  Term apply(const Operation& operation, const Term& a, const Term& b);
  Term hint(const Term& formula);
  Term challenge();
  RowId addRow();
  void extendRow(RowId row, const Term& entry);
  /// Read, Count, Find or Sorted.
  Term access(ir::Op op, RowId row, const Term& argument);

  // Changing.

  /// From its operands' values. A hint gives its formula's, and a challenge the one that it has.
  void evaluate(GateId id, Value& result);
  /// Gives the gate this value, and takes its old one. No other gate changes.
  void exchange(GateId id, Value& value);

private:
  GateId append(Gate gate, Value value = {});
  GateId gateOf(const Term& term);
  /// One that equals the result, as `a` does in `a + 0`; or null.
  const Term* sufficientOperand(const Operation& operation, const std::array<const Term*, 3>& operands) const;

  const ir::Circuit& circuit_;
  Arithmetic arithmetic_;
  /// The seed is fixed, so that every run finds the same.
  gmp_randclass coins_{gmp_randinit_mt};
  std::vector<Gate> gates_;
  std::vector<Value> values_;
  std::deque<Row> rows_;
  std::map<mpz_class, GateId> constants_;
};

} // namespace spc::gates
