#pragma once

#include "runtime/argument/verifier/claims.h"

namespace spc::argument {

/// The merged weights of the claims on a table, as a sum of few products. A position is cut into a *row* and
/// a *column*, which is its lowest bits, and each term is a function of the one times a function of the
/// other.
struct SplitWeights {
  struct Term {
    /// The rows before it and after those in `rows` have no weight.
    uint64_t firstRow = 0;
    Table rows, columns;
  };
  unsigned columnBits = 0;
  std::vector<Term> terms;
};

/// The shortest row that the sums of packed bits take.
constexpr unsigned leastSplitBits = 7;

/// For a table of 2^bits entries. It gives nothing if every cut goes through a link that cannot be split.
std::optional<SplitWeights> splitWeights(const TableStore& store, const std::vector<Claim>& claims,
                                         unsigned bits);

} // namespace spc::argument
