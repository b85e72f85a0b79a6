#pragma once

#include "compiler/ir/builder.h"

namespace spc::ir {

/// The integer of the range that is nearest to this one.
inline Expr clamped(const Builder& build, Expr integer, const Range& range) {
  return build.binary(Op::Min, build.binary(Op::Max, integer, build.integer(range.low)),
                      build.integer(range.high));
}

/// Where the entry at these indices lies in a table whose axes are those of the variables.
inline Expr rowMajor(const Builder& build, const Exprs& variables, const Exprs& indices) {
  Expr position = build.integer(0);
  for (size_t axis = 0; axis < variables.size(); ++axis)
    position = build.add(build.multiply(position, build.integer(variables[axis]->axis.size)), indices[axis]);
  return position;
}

} // namespace spc::ir
