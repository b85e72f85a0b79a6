#pragma once

#include "compiler/ir/circuit.h"
#include "runtime/abi/edge.h"

namespace spc::plan {

/// Variables packed into bits, the last in the lowest.
class Space {
public:
  explicit Space(ir::Exprs variables);

  unsigned bits() const { return bits_; }
  const ir::Exprs& variables() const { return variables_; }
  const std::vector<abi::Variable>& places() const { return places_; }
  const abi::Variable& operator[](ir::Expr variable) const;
  uint64_t maskOf(const ir::Exprs& variables) const;
  /// Those of `variables`, in this space's order.
  ir::Exprs ordered(const ir::Exprs& variables) const;

private:
  ir::Exprs variables_;
  std::vector<abi::Variable> places_;
  unsigned bits_ = 0;
};

/// Where each axis lies in a table's positions.
std::vector<abi::Variable> axisPlaces(const std::vector<ir::Axis>& axes);
unsigned positionBits(const std::vector<ir::Axis>& axes);

} // namespace spc::plan
