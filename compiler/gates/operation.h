#pragma once

#include "compiler/gates/arithmetic.h"
#include "compiler/ir/circuit.h"
#include "runtime/abi/edge.h"

namespace spc::gates {

/// An integer or an element. A fault is carried along and not thrown, because it counts only if no Select
/// discards it.
struct Value {
  mpz_class number;
  abi::HintFault fault = abi::HintFault::None;
  bool operator==(const Value&) const = default;
};

/// An operation of the IR on one, two or three values.
struct Operation {
  ir::Op op = ir::Op::Constant;
  bool givesElement = false;
  bool isInHint = false;
  /// As in `ir::Node`. Lift and a division need the range.
  uint32_t id = 0;
  const ir::Range* range = nullptr;
};

using Arguments = std::array<const Value*, 3>;

/// Any operation but a constant, a variable, a reduction or an access. `result` must be no argument.
void apply(const Operation& operation, const Arguments& arguments, const ir::Circuit& circuit,
           const Arithmetic& arithmetic, Value& result);

} // namespace spc::gates
