#include "runtime/ipcp/prover/proof_string.h"

#include "runtime/ipcp/oracle/commitment.h"
#include "runtime/ipcp/prover/coefficients.h"

namespace spc::ipcp {

void ProofString::write(uint32_t repetitions, TableKeeper& oracle, const Observer& observe) {
  const Field& field = protocol_.field;
  auto draw = [&](const Variables& variables) { return densePolynomial(field, variables, random_); };
  polynomials_.assign(repetitions, {});
  for (uint32_t repetition = 0; repetition < repetitions; ++repetition) {
    for (OracleId id = 0; id < protocol_.plan.oracles.size(); ++id) {
      const std::optional<uint32_t>& witness = protocol_.plan.oracles[id].witness;
      Polynomial polynomial = drawOracle(protocol_, id, witness ? witnesses_.at(*witness) : Table(), draw);
      Variables variables = protocol_.oracleVariables(id);
      if (tampering_.raised == id) {
        ++variables[0].degree;
        polynomial = [honest = polynomial, excess = excessTerm(protocol_, id)](const Point& prefix) {
          return honest(prefix) + excess(prefix);
        };
      }
      Table coefficients = coefficientsOf(field, variables, polynomial);
      if (observe)
        observe(repetition, id, variables, coefficients);
      WritableTable table = valuesEverywhere(variables, coefficients);
      corrupt(table, tampering_.share, random_);
      oracle.store(repetition, id, table);
      polynomials_[repetition].push_back(std::move(polynomial));
    }
  }
}

Element ProofString::sum(uint32_t repetition, OracleId oracle, const Point& prefix) {
  return polynomials_.at(repetition).at(oracle)(prefix);
}

} // namespace spc::ipcp
