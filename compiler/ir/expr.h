#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

namespace spc::ir {

using TableId = uint32_t;
using DomainId = uint32_t;
constexpr DomainId noDomain = ~DomainId{0};

/// A table's dimension or a variable's range: the positions `0..size`. With a domain, position p
/// stands for the domain's p-th element. `bit` is the plain axis of size 2.
struct Axis {
  uint64_t size = 1;
  DomainId domain = noDomain;
  bool operator==(const Axis&) const = default;
};

enum class Type : uint8_t { Integer, Element };

/// Digests hold these numbers, so a new operation goes at the end.
enum class Op : uint8_t {
  // Of either type.
  Constant, // `value`: an integer, or an element's spelling
  Add,
  Subtract,
  Multiply,
  Select,  // operands: an integer condition, the value if it is not zero, the value if it is
  Sum,     // operands: the variables, then the body
  Product, // likewise
  // Integers.
  Variable, // `id` and `axis`; its value is the position
  Lookup,   // an entry of the index, typed public or constant table `id`; operands: an index for each axis
  Divide,   // rounds down
  Modulo,   // has the divisor's sign
  ShiftLeft,
  ShiftRight,
  And, // the bit operators act on two's complement
  Or,
  Xor,
  Less, // comparisons give 0 or 1
  LessEqual,
  Equal,
  Min,
  Max,
  // Elements.
  Read,        // an entry of table `id`; operands: an index for each axis
  FromInteger, // the ring map
  DomainValue, // the element of domain `id` at the operand's position
  // In hints only.
  ToInteger,    // an element's spelling
  ToSigned,     // its representative around zero
  FromSpelling, // the element that an integer spells, which is checked as the hint runs
  Inverse,
  Count, // how many entries of table `id` equal the last operand, an element; any others index its first axes
  Find,  // the row-major position of the first such entry, or -1
  Check, // 0; stops the hint with the abi::HintFault `id` if its operand is zero
  After, // of either type: the second operand, once the first, an integer, has been computed
  // For typed integers. Once those are lowered, only hints have these.
  Lift,     // the integer of the node's range whose image is the operand, or else the range's high end
  Typed,    // the operand, an integer that folding has left with no typed part; lowering removes it
  Greatest, // an integer: operands as for Sum
  Sorted,   // like Read, but with the spellings along the table's last axis in increasing order
  Within,   // the operand, an integer that is in the node's wide range unless an assertion is false; else its
            // nearer end
  PowerModulo, // in hints: a^e modulo m. It is 0 unless m > 0 and, for a negative e, a has an inverse
};

/// What a typed table has brought into an expression.
enum class Typing : uint8_t {
  None,
  Public, // integers that the verifier can compute from its inputs
  Proved, // integers that it knows only through the proof
};

/// Both ends included.
struct Range {
  mpz_class low, high;

  /// How many integers it holds.
  mpz_class size() const { return high - low + 1; }
  bool holds(const mpz_class& value) const { return low <= value && value <= high; }
  bool holds(const Range& part) const { return low <= part.low && part.high <= high; }
  bool operator==(const Range&) const = default;
};

struct Node;

/// An immutable expression. Nodes are interned, so equal expressions are one pointer, and live as
/// long as the process. Never order by pointer: the plan must be the same on every run.
using Expr = const Node*;
using Exprs = std::vector<Expr>;

struct Node {
  Op op;
  Type type;
  /// A variable's number, a table or a domain.
  uint32_t id = 0;
  Axis axis;
  mpz_class value;
  Exprs operands;
  /// Of an integer: holds every value, and may hold more.
  Range range;
  /// The greatest of its own and its operands'.
  Typing typing = Typing::None;
  /// The variables that no reduction inside binds, by increasing `id`.
  Exprs freeVariables;
  /// The longest path to an operand-free node.
  uint32_t depth = 0;
  /// How many nodes were made before it. Like the pointer, it must not decide an order.
  uint32_t serial = 0;
};

} // namespace spc::ir
