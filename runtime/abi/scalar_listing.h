#pragma once

#include "runtime/abi/edge.h"

namespace spc::abi {

/// A scalar function as data, for one that is too long to compile whole. The runtime decides which node
/// to compute when, and each operation on elements or short integers is still generated code: a ScalarStep,
/// shared by the nodes of one shape. A value is a run of 64-bit limbs: an integer in two's complement, or a
/// stored word.
struct ScalarListing {
  enum class Kind : uint8_t {
    Constant,  // its value is in `limbs` from the start
    Parameter, // an integer of one limb
    Variable,  // `parameter` is its size
    Step,      // `step` applied to the operands
    Select,    // operands: a condition and two arms, of which only one is computed
    Reduction, // operands: the neutral value, the variables and the body; `step` takes in one term
    Wide,      // the runtime applies `wideOp` to the operands
    Digit,     // operands a, s and m: (a >> s) & m, in time for the result alone
    Join,      // operands: zero, the variables, a and s: the sum of a << s
  };
  /// Division rounds down. `PowerModulo` is as in the IR.
  enum class WideOp : uint8_t {
    None,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    Less,
    LessEqual,
    Equal,
    Min,
    Max,
    Last,
    PowerModulo,
  };
  struct Node {
    Kind kind = Kind::Constant;
    /// Where its value lies among the limbs.
    uint32_t firstLimb = 0, limbCount = 0;
    uint32_t step = 0, parameter = 0;
    /// In a reduction, it takes the place of `step`.
    WideOp wideOp = WideOp::None;
    /// Both are lists of nodes. The value changes only when one of the free variables does.
    std::vector<uint32_t> operands, freeVariables;
    SPC_MEMBERS(kind, firstLimb, limbCount, step, parameter, wideOp, operands, freeVariables)
  };
  /// A node that takes some bits of a packed number, and lies below the parameter `size`.
  struct Digit {
    uint32_t node = 0, bits = 0, size = 0;
    SPC_MEMBERS(node, bits, size)
  };

  std::vector<Node> nodes;
  std::vector<uint64_t> limbs;
  /// From the lowest bits up.
  std::vector<Digit> variables;
  /// The result is the first `entryBytes` of `value`, or else the position that `position` packs.
  std::optional<uint32_t> value;
  std::vector<Digit> position;
  uint32_t entryBytes = 0;
  SPC_MEMBERS(nodes, limbs, variables, value, position, entryBytes)
};

} // namespace spc::abi
