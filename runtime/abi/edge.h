#pragma once

#include "runtime/abi/image.h"
#include "runtime/abi/serial.h"
#include "runtime/base/support/bits.h"

// Every axis of a table is padded with zeros to a power of two, so a *position* is a string of bits.
// Likewise a *point* of a vertex spells each of its variables in bits. A mask selects some of them.
namespace spc::abi {

using TableId = uint32_t;

struct Variable {
  uint8_t firstBit = 0, bits = 0;
  uint64_t size = 1;
  SPC_MEMBERS(firstBit, bits, size)

  uint64_t mask() const { return lowMask(bits) << firstBit; }
  bool isPadded() const { return size != powerOfTwo(bits); }
  uint64_t valueAt(uint64_t point) const { return (point & mask()) >> firstBit; }
  bool isPaddingAt(uint64_t point) const { return valueAt(point) >= size; }
};

struct Frame;

/// One operation of a ScalarListing. `out` may be an operand. It returns what a ScalarFunction does.
using ScalarStep = uint64_t (*)(const Frame* frame, const int64_t* parameter, uint64_t assignment,
                                const uint64_t* const* operands, uint64_t* out);

/// Division rounds down, and a remainder has the divisor's sign.
enum class WideOp : uint64_t { Multiply, Divide, Modulo };

/// What generated index arithmetic and hints may read and call.
struct Frame {
  /// By table: its stored words, or the entries of a narrow one; and its 64-bit integers.
  const uint8_t* const* words;
  const int64_t* const* integers;
  /// By table: its entries, in increasing order of their spellings along its last axis.
  const uint8_t* const* sorted;
  /// How often a row of a table holds `word`, or else its first unpadded position in the row, or -1. The row
  /// is where the first `rowAxes` axes have the packed position `row`.
  int64_t (*search)(const Frame* frame, uint64_t table, uint64_t rowAxes, uint64_t row, const uint8_t* word,
                    uint64_t counts);
  /// Replaces `a` by the result, which must fit. Both have `limbs` limbs, in two's complement.
  void (*calculate)(WideOp op, uint64_t* a, const uint64_t* b, uint64_t limbs);
  /// The ScalarFunction that a serialised ScalarListing describes.
  uint64_t (*interpret)(const Frame* frame, const int64_t* parameters, uint64_t begin, uint64_t end,
                        void* out, const Blob* listing, const ScalarStep* steps);
};

enum class HintFault : uint8_t {
  None,
  IndexOutOfRange,
  LaterEntry,
  ZeroDivisor,
  NegativeShift,
  NotASpelling,
  OutsideType,
};
constexpr unsigned hintFaultBits = 3;

/// Writes out[x - begin] for each packed assignment x of its variables in `begin..end`: a stored
/// word or an entry of a narrow table (zero on padding), or a 64-bit position (-1 on padding). Returns 0, or
/// x and a HintFault.
using ScalarFunction = uint64_t (*)(const Frame* frame, const int64_t* parameters, uint64_t begin,
                                    uint64_t end, void* out);

struct ScalarCall {
  FunctionId function = 0;
  /// Sizes, tables and constants, kept out of the code so that similar uses share it.
  std::vector<int64_t> parameters;
  SPC_MEMBERS(function, parameters)
};

/// A layered automaton that reads the bits of a point, of a position and of hidden counters. The
/// extension of the relation that it accepts takes two products for each state.
struct Automaton {
  enum class Side : uint8_t { Vertex, Table, Counter };
  struct Layer {
    Side side = Side::Counter;
    uint8_t bit = 0;
    uint32_t nextStates = 0;
    /// For state s and bit b, entry 2s + b: the next layer's state, or -1.
    std::vector<int32_t> next;
    SPC_MEMBERS(side, bit, nextStates, next)
  };
  /// It starts in state 0, and every state after the last layer accepts.
  std::vector<Layer> layers;
  SPC_MEMBERS(layers)
};

/// A relation between some bits x of a vertex's point and some bits y of a table's position.
struct Link {
  enum class Kind : uint8_t {
    Gather,  // y = positions(x)
    Scatter, // x = positions(y)
    Bounded, // y = x < bound, which keeps a private table's padding out of a claim
    Prefix,  // y <= x < bound
  };
  struct Stride {
    Variable variable;
    int64_t entries = 0;
    SPC_MEMBERS(variable, entries)
  };

  Kind kind = Kind::Gather;
  uint64_t vertexMask = 0, tableMask = 0, bound = 0;
  ScalarCall positions;
  /// If a gather is affine: the table position is `offset` plus each variable times its stride.
  std::vector<Stride> strides;
  int64_t offset = 0;
  /// Without one, the verifier goes through the positions.
  std::optional<Automaton> automaton;
  SPC_MEMBERS(kind, vertexMask, tableMask, bound, positions, strides, offset, automaton)

  /// The bits that `positions` takes.
  uint64_t argumentMask() const { return kind == Kind::Gather ? vertexMask : tableMask; }
};

/// How a vertex reads a table.
struct Edge {
  static constexpr int8_t zero = -1, one = -2, linked = -3;
  TableId table = 0;
  /// For each bit of the position, lowest first: the bit of the point that it copies, or one of
  /// the three values above.
  std::vector<int8_t> sources;
  std::vector<Link> links;
  SPC_MEMBERS(table, sources, links)

  /// Position bit i copies point bit i.
  static Edge identity(TableId table, unsigned bits);
  /// The position's bits whose source is `one`.
  uint64_t fixedOnes() const;
};

/// An argument of a combiner, as a table over the bits in `mask`.
struct Operand {
  uint64_t mask = 0;
  bool isExtension = false;
  /// Either a table that it reads, or a formula in the indices.
  std::optional<Edge> edge;
  ScalarCall formula;
  /// If present, counts to the formula's value.
  std::optional<Automaton> automaton;
  SPC_MEMBERS(mask, isExtension, edge, formula, automaton)

  /// Its entries are one stretch of a table, so that no copy is needed to have them in order.
  bool liesInOrder() const;
};

/// The arguments of a combiner. The summed variables take the low bits of the point and the free
/// ones the high bits, so a point shifted down is a position of the vertex's table.
struct Summand {
  uint8_t bits = 0, summedBits = 0;
  std::vector<Variable> variables;
  std::vector<Operand> operands;
  /// The combiner's constants, as stored words.
  Bytes constants;
  SPC_MEMBERS(bits, summedBits, variables, operands, constants)

  uint64_t summedMask() const { return lowMask(summedBits); }
  uint64_t freeMask() const { return lowMask(bits) & ~summedMask(); }
  /// How many of the variables have a bit in `mask`.
  unsigned variablesIn(uint64_t mask) const;
  /// The share of the assignments of `mask` that put none of the variables inside it on padding.
  double realShare(uint64_t mask) const;
};

} // namespace spc::abi
