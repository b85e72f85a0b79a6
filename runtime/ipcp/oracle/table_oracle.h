#pragma once

#include "runtime/ipcp/oracle/oracle.h"

namespace spc::ipcp {

/// |E|^m, for an oracle in m variables.
uint64_t tableSize(const Protocol& protocol, OracleId oracle);

/// The oracle of the paper's model. It looks entries up in the prover's tables and counts the queries. It
/// knows nothing of polynomials or witnesses.
class TableOracle final : public BoundedOracle, public TableKeeper {
public:
  using BoundedOracle::BoundedOracle;

  void store(uint32_t repetition, OracleId oracle, const Table& entries) override;

private:
  Table valuesOn(uint32_t repetition, OracleId oracle, const Line& line) override;

  std::map<std::pair<uint32_t, OracleId>, Table> tables_;
};

} // namespace spc::ipcp
