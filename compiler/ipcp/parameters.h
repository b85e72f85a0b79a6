#pragma once

#include "compiler/ipcp/graph.h"

namespace spc::ipcp {

/// One cause of a repetition's algebraic error, which is the sum of the numerators over the number
/// of elements from which a challenge is drawn.
struct ErrorTerm {
  /// A challenge that avoids `excluded` elements, and for which `unlucky` of the others turn a false claim
  /// into a true one.
  struct Risk {
    double unlucky = 0;
    uint64_t excluded = 0;
  };

  double numerator() const;

  std::string cause;
  std::vector<Risk> risks;
};

/// The plan with every variable's degree and every oracle, for k hiding variables. With none, it
/// has no zero knowledge. Its combiners have no functions yet.
Plan layOut(const Graph& graph, uint32_t hidingVariables);

std::vector<ErrorTerm> errorTerms(const Graph& graph, const Plan& plan);

/// The most values of one oracle that the prover's messages give away.
uint64_t revealedValues(const Plan& plan);

/// Whether E has the nodes for every interpolation, and an element outside every set.
bool hasRoom(const Plan& plan, const mpz_class& fieldSize);

/// Sets the error bounds, the self-correction and the repetitions that reach `securityBits`. For no bits
/// there is one repetition, whatever its error.
void assure(const Graph& graph, Plan& plan, const mpz_class& fieldSize, unsigned securityBits);

double log2Of(const mpz_class& number);

constexpr uint32_t mostRepetitions = 4096;

} // namespace spc::ipcp
