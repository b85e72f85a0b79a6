#pragma once

#include "compiler/ir/expr.h"
#include "runtime/abi/edge.h"
#include "runtime/abi/storage.h"

#include <cmath>
#include <variant>

// Descriptions of the functions that codegen makes. They name no table and hold no size that could
// be passed at run time, so vertices of one shape share their code.
namespace spc::plan {

/// An arithmetic circuit. Its value is its last node's.
struct Combiner {
  enum class Op : uint8_t { Operand, Constant, Add, Subtract, Multiply };
  struct Node {
    Op op = Op::Operand;
    /// Two earlier nodes; or in `a`, the number of an operand or a constant.
    uint32_t a = 0, b = 0;
    SPC_MEMBERS(op, a, b)

    bool isLeaf() const { return op == Op::Operand || op == Op::Constant; }
  };
  std::vector<Node> nodes;
  SPC_MEMBERS(nodes)

  uint32_t append(Op op, uint32_t a, uint32_t b = 0);
  uint32_t root() const { return nodes.size() - 1; }
  /// For each node, whether it depends on a marked operand.
  std::vector<bool> reaches(const std::vector<bool>& markedOperands) const;
};

/// An abi::Kernel. Its result lies over E if an operand does, and its constants are stored words.
struct KernelSpec {
  enum class Access : uint8_t {
    Lanes, // an entry for each lane and step
    Steps, // an entry for each step
    Fixed, // one entry
  };
  struct Argument {
    bool isExtension = false;
    Access access = Access::Lanes;
    /// If it is narrow, the argument has lanes and the kernel is one of abi::NarrowKernels.
    abi::Storage storage;
    SPC_MEMBERS(isExtension, access, storage)
  };
  /// Whether a map is called with a depth above 1. A reduce never is.
  enum class Depth : uint8_t { Never, Usually, Sometimes };

  Combiner combiner;
  std::vector<Argument> arguments;
  bool reduces = false;
  Depth depth = Depth::Never;
  SPC_MEMBERS(combiner, arguments, reduces, depth)
};

/// An abi::IntegerGrid::Function. Its arithmetic wraps, which is harmless as long as its results fit.
struct GridSpec {
  Combiner combiner;
  std::vector<int64_t> constants;
  std::vector<abi::Storage> storages;
  /// Each variable takes the values 0 to `degree`, with infinity for the last if it `isHomogeneous`.
  uint8_t variables = 1, degree = 1;
  bool isHomogeneous = false;
  /// Of the integers that it computes with: 32 or 64.
  uint8_t width = 0;
  /// By node: whether it fits 32 bits with its sign, which makes a wider product cheaper.
  std::vector<uint8_t> isShort;
  uint8_t digits = 0;
  int64_t least = 0;
  SPC_MEMBERS(combiner, constants, storages, variables, degree, isHomogeneous, width, isShort, digits, least)
};

/// An abi::CheckFunction.
struct CheckSpec {
  Combiner combiner;
  std::vector<uint8_t> hiddenOperands;
  SPC_MEMBERS(combiner, hiddenOperands)
};

/// An abi::ScalarFunction.
struct ScalarSpec {
  static constexpr int32_t noParameter = -1;
  struct Axis {
    uint8_t bits = 0;
    /// Not zero if an index must be checked against it.
    uint64_t checkedSize = 0;
    /// The index is inside unless an assert is false. Only its low bits count, so the read stays in the
    /// table.
    bool isMasked = false;
    SPC_MEMBERS(bits, checkedSize, isMasked)
  };
  struct Node {
    ir::Op op = ir::Op::Constant;
    /// Of an integer, in two's complement; zero for an element.
    uint32_t width = 0;
    bool isNonNegative = false;
    /// The operand may be out of bounds for the operation, or beyond the field.
    bool needsCare = false;
    /// Such a divisor is no fault, and the result is then `value`.
    bool toleratesZero = false;
    std::vector<uint32_t> operands;
    /// Select and the reductions: nodes to compute first, since every branch or turn needs them.
    std::vector<uint32_t> hoisted;
    /// A constant's value, a variable's size or a table.
    int32_t parameter = noParameter;
    /// A constant without a parameter, the value from which a reduction starts, or the low end of a Lift.
    mpz_class value;
    /// The high end of a Lift, or of a wide shift's amount. FromSpelling and Inverse: the largest spelling of
    /// the program's field.
    mpz_class high;
    /// DomainValue: the domain's spellings.
    std::vector<mpz_class> choices;
    /// In a word field, what each bit of a spelling adds to its word, or each bit of a word to its spelling.
    std::vector<mpz_class> bitImages;
    std::vector<Axis> axes;
    bool readsResult = false;
    /// Lookup: the integers have so many limbs, unless they are the entries of a narrow table.
    uint32_t limbs = 0;
    abi::Storage storage;
    /// A reduction that may take a vector of terms at a time, along its last variable.
    bool hasLanes = false;
    SPC_MEMBERS(op, width, isNonNegative, needsCare, toleratesZero, operands, hoisted, parameter, value, high,
                choices, bitImages, axes, readsResult, limbs, storage, hasLanes)
  };
  /// A node that takes some bits of a packed number and lies below a parameter.
  struct Digit {
    uint32_t node = 0;
    uint8_t bits = 0;
    int32_t size = noParameter;
    SPC_MEMBERS(node, bits, size)
  };

  std::vector<Node> nodes;
  /// The variables, from the lowest bits up.
  std::vector<Digit> variables;
  /// The result is the element `value`, or else the position that `position` packs.
  std::optional<uint32_t> value;
  std::vector<Digit> position;
  uint32_t parameterCount = 0;
  /// If it is narrow, `value` is an integer, and is written so.
  abi::Storage storage;
  /// It may compute a vector of entries at a time, along the variable in the lowest bits.
  bool hasLanes = false;
  SPC_MEMBERS(nodes, variables, value, position, parameterCount, storage, hasLanes)

  /// Of each entry that it writes.
  unsigned resultBytes(unsigned wordBytes) const {
    return !value ? sizeof(int64_t) : storage.isNarrow() ? storage.bytes : wordBytes;
  }
  /// For each node, whether its value changes with this variable's.
  std::vector<bool> varyingWith(uint32_t variable) const;
  /// For each node, whether it depends on an earlier entry of the result.
  std::vector<bool> readingResult() const;
};

enum class Caller { ProverOnly, Both };

class FunctionSet {
public:
  using Spec = std::variant<KernelSpec, CheckSpec, ScalarSpec, GridSpec>;
  struct Entry {
    Spec spec;
    Caller caller;
    /// At about how many points one run calls it, over all of its uses.
    double points = 0;
  };

  /// Equal specs get one id.
  abi::FunctionId add(Spec spec, Caller caller, double points = HUGE_VAL);
  const std::vector<Entry>& entries() const { return entries_; }

private:
  std::vector<Entry> entries_;
  std::map<std::string, abi::FunctionId> ids_;
};

} // namespace spc::plan
