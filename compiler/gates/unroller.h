#pragma once

#include "compiler/gates/network.h"

#include <unordered_map>

namespace spc::gates {

/// Nodes evaluated, where an entry that is kept counts as `stepsPerEntry`.
constexpr uint64_t mostSteps = 200'000'000, stepsPerEntry = 32;

/// An entry of an Input, a Witness or a Committed table: its spelling, or an index table's integer.
using Supply = std::function<mpz_class(ir::TableId table, uint64_t position)>;

/// A hint's formula has no value on this data.
class FaultyHint : public UserError {
public:
  FaultyHint(const std::string& message, std::string place, ir::TableId table)
      : UserError(message, std::move(place)), table(table) {}
  ir::TableId table;
};

/// Works out a circuit's entries as they are asked for, with no generated code.
class Unroller {
public:
  struct Options {
    Supply supply;
    /// Whether an entry of a hint becomes a gate, so that it can be changed. The challenges then do too. If
    /// this is
    /// empty, every term is a constant.
    std::function<bool(ir::TableId hint, uint64_t position)> isChosen;
    /// May be empty. It hears of each gate that a table's body reads.
    std::function<void(ir::TableId reader, GateId gate)> noteRead;
  };

  Unroller(const ir::Circuit& circuit, Network& network, Options options);
  ~Unroller();

  const ir::Circuit& circuit() const { return circuit_; }
  Network& network() const { return network_; }
  uint64_t entryCount(ir::TableId table) const;
  /// The element at a row-major position. Throws FaultyHint and TooLarge.
  Term element(ir::TableId table, uint64_t position);
  /// Of a sum of fractions, over the product of all their denominators.
  Term numerator(const std::vector<ir::FractionPart>& parts);

private:
  class Body;
  struct Table {
    std::unique_ptr<Body> body;
    std::unordered_map<uint64_t, Term> entries;
    /// Of a hint, which is computed whole and in order.
    bool isStarted = false;
    /// What stopped that. Every later read meets it again.
    std::exception_ptr fault;
    /// By the first position, the length, and whether the row has integers.
    std::map<std::tuple<uint64_t, uint64_t, bool>, RowId> rows;
  };

  void spend(uint64_t steps);
  /// As it is stored: an integer if the table holds those.
  void entry(ir::TableId id, uint64_t position, Term& result);
  const Term& computed(ir::TableId id, uint64_t position);
  void fillHint(ir::TableId id);
  /// Of a hint that is being filled, it has the entries so far.
  RowId row(ir::TableId id, uint64_t first, uint64_t length, bool asIntegers);

  const ir::Circuit& circuit_;
  Network& network_;
  Options options_;
  std::vector<Table> tables_;
  uint64_t steps_ = 0;
};

/// `file:line:column`.
std::string placeOf(const ir::Location& location);
std::vector<uint64_t> shapeOf(const ir::Definition& table);
std::vector<uint64_t> indicesAt(const std::vector<uint64_t>& shape, uint64_t position);
/// `name[1, 2]`, or for a scalar the name alone.
std::string entryName(const std::string& name, const std::vector<uint64_t>& shape, uint64_t position);

} // namespace spc::gates
