#pragma once

#include "runtime/abi/image.h"
#include "runtime/abi/serial.h"

// The schedule's plans for tables of packed bits.
namespace spc::abi {

/// A combiner over GF(2), which works on whole blocks of bits. Each node follows those that it reads.
struct BitCircuit {
  enum class Op : uint8_t { Operand, Zero, One, Xor, And };
  struct Node {
    Op op = Op::Zero;
    /// Two nodes; or in `a`, the number of an operand.
    uint32_t a = 0, b = 0;
    SPC_MEMBERS(op, a, b)
  };
  std::vector<Node> nodes;
  std::vector<uint32_t> results;
  SPC_MEMBERS(nodes, results)
};

/// The first rounds of a sumcheck, on packed bits. In those rounds' bits the combiner is
///
///     C + A_1 B_1 + A_2 B_2 + ...,
///
/// where C and each factor are multilinear.
struct BitRoundsPlan {
  /// So many rounds run on the bits, and that form holds for `factoredRounds`, which are no fewer.
  uint8_t rounds = 0, factoredRounds = 0;
  /// Its results are C, A_1, B_1, A_2, and so on.
  BitCircuit factors;
  /// If those are more: a reduce kernel over E for A_1 B_1 + A_2 B_2 + ..., times the weights if there are
  /// any.
  FunctionId kernel = 0;
  SPC_MEMBERS(rounds, factoredRounds, factors, kernel)
};

} // namespace spc::abi
