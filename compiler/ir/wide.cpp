#include "compiler/ir/wide.h"

#include "runtime/abi/limbs.h"

namespace spc::ir {

Range limbRange(const abi::BaseField& field) { return {0, (mpz_class(1) << abi::limbBitsOf(field)) - 1}; }

Axis limbAxis(const abi::BaseField& field, const mpz_class& count) {
  return {abi::limbsToCount(field, count)};
}

Expr Join::sum(const Builder& build) const {
  return build.reduce(Op::Sum, {place},
                      build.binary(Op::ShiftLeft, limb, build.multiply(place, build.integer(bits))));
}

mpz_class Join::totalWeight() const {
  return ((mpz_class(1) << bits * place->axis.size) - 1) / ((mpz_class(1) << bits) - 1);
}

std::optional<Join> asJoin(const Exprs& variables, Expr term) {
  if (variables.size() != 1 || term->op != Op::ShiftLeft || term->typing == Typing::None)
    return std::nullopt;
  Expr place = variables[0], shift = term->operands[1];
  if (shift == place && shift->range.high <= maxLoweredBits)
    return Join{place, term->operands[0], 1};
  if (shift->op != Op::Multiply || shift->operands[0] != place || shift->operands[1]->op != Op::Constant ||
      shift->operands[1]->value < 1 || shift->range.high > maxLoweredBits)
    return std::nullopt;
  return Join{place, term->operands[0], static_cast<unsigned>(shift->operands[1]->value.get_ui())};
}

Expr digitOf(const Builder& build, Expr integer, Expr place, unsigned stride, unsigned bits) {
  return build.binary(Op::And,
                      build.binary(Op::ShiftRight, integer, build.multiply(place, build.integer(stride))),
                      build.integer((mpz_class(1) << bits) - 1));
}

Expr limbOf(const Builder& build, Expr integer, const Range& type, Expr place) {
  unsigned bits = abi::limbBitsOf(build.circuit().field);
  return digitOf(build, build.subtract(integer, build.integer(type.low)), place, bits, bits);
}

Expr joinedLimbs(const Builder& build, Expr read, Expr place) {
  const abi::BaseField& field = build.circuit().field;
  Expr limb = read->type == Type::Integer ? read : build.lift(read, limbRange(field));
  return Join{place, limb, abi::limbBitsOf(field)}.sum(build);
}

Expr fromLimbs(const Builder& build, Expr read, const Range& type, Expr place) {
  return build.within(build.add(joinedLimbs(build, read, place), build.integer(type.low)), type);
}

} // namespace spc::ir
