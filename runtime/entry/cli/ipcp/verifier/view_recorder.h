#pragma once

#include "runtime/base/console/json.h"
#include "runtime/base/host/output_file.h"
#include "runtime/ipcp/verifier/oracle_access.h"
#include "runtime/ipcp/verifier/protocol.h"

namespace spc::ipcp {

/// Stands between the verifier and the other two parties, real or simulated, and shows all that
/// passes: as JSON in `file`, if there is one, and as text on standard error if `verbose`.
class ViewRecorder final : public VerifierChannel, public VerifierOracle {
public:
  ViewRecorder(const Protocol& protocol, VerifierChannel& prover, VerifierOracle& oracle,
               host::OutputFile* file, bool verbose);

  void showOutputs(const Outputs& outputs);
  Table receive(std::string_view label, uint64_t count) override;
  Element challenge(std::string_view label, Excluded excluded) override;
  void beginSection(std::string_view title) override;
  Table query(uint32_t repetition, OracleId oracle, const Line& line) override;
  void finish();

  uint64_t queries() const { return queries_; }

private:
  enum class From { Prover, Verifier };
  void showMessage(From from, std::string_view label, const Table& values);
  void writeEvent(const console::Json& event);

  const Protocol& protocol_;
  VerifierChannel& prover_;
  VerifierOracle& oracle_;
  std::optional<data::Writer> json_;
  bool verbose_, isFirstEvent_ = true;
  uint64_t queries_ = 0;
};

} // namespace spc::ipcp
