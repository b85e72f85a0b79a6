#pragma once

#include "runtime/ipcp/verifier/oracle_access.h"
#include "runtime/ipcp/verifier/protocol.h"
#include "runtime/ipcp/verifier/sumcheck.h"

namespace spc::ipcp {

/// A request that the oracle will not answer.
class Refused : public UserError {
public:
  using UserError::UserError;
};

/// A polynomial's values on a line. Past its degree along the line, they are interpolated.
Table valuesOnLine(const Variables& variables, const Reader& polynomial, const Line& line);

/// The polynomials of the repetitions that either party can still ask about.
template <class State>
class Repetitions {
public:
  enum Party : uint8_t { Prover, Verifier };

  Repetitions(uint32_t count, std::function<State()> make) : count_(count), make_(std::move(make)) {}

  State& at(Party party, uint32_t repetition) {
    if (repetition < reached_[party] || repetition >= count_)
      throw Refused("the oracle refuses a request about a repetition that is over or does not exist");
    reached_[party] = repetition;
    states_.erase(states_.begin(), states_.lower_bound(std::min(reached_[Prover], reached_[Verifier])));
    auto found = states_.find(repetition);
    return (found != states_.end() ? found : states_.emplace(repetition, make_()).first)->second;
  }

private:
  uint32_t count_;
  std::function<State()> make_;
  std::array<uint32_t, 2> reached_{};
  std::map<uint32_t, State> states_;
};

/// The verifier's side of a real or a simulated oracle. It counts the queries, and refuses the b-th if
/// the plan enforces the bound.
class BoundedOracle : public VerifierOracle {
public:
  explicit BoundedOracle(const Protocol& protocol) : protocol_(protocol) {}

  Table query(uint32_t repetition, OracleId oracle, const Line& line) final;
  uint64_t queries() const { return queries_; }

protected:
  const Protocol& protocol_;

private:
  virtual Table valuesOn(uint32_t repetition, OracleId oracle, const Line& line) = 0;

  uint64_t queries_ = 0;
};

/// The lazy oracle. It gets the witnesses, and draws each entry of a polynomial when that is first asked for.
class Oracle final : public BoundedOracle, public ProverOracle, public WitnessKeeper {
public:
  Oracle(const Protocol& protocol, Random& random);

  void deposit(OracleId oracle, const Table& witness) override;
  Element sum(uint32_t repetition, OracleId oracle, const Point& prefix) override;

private:
  using Polynomials = Repetitions<std::vector<Polynomial>>;

  Table valuesOn(uint32_t repetition, OracleId oracle, const Line& line) override;
  Polynomial draw(OracleId oracle) const;

  Random& random_;
  std::map<OracleId, Table> witnesses_;
  Polynomials polynomials_;
};

} // namespace spc::ipcp
