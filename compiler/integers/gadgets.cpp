#include "compiler/integers/gadgets.h"

#include "compiler/ir/range.h"

namespace spc::integers {

Integer Gadgets::boundedHint(const std::string& name, const Exprs& variables, Expr value, const Range& honest,
                             const Range& tolerated) {
  if (ir::isSingle(honest))
    return emit.constant(honest.low);
  Expr read = emit.hint(name, variables, value, honest);
  bounds.requireOfTable(read, honest, tolerated);
  return {read, honest};
}

double Gadgets::costOfOneMoreBalance() const {
  return balances_.empty() && offered_.empty() ? emit.options.balancesCost : 0;
}

Obligations Gadgets::finish() {
  const ir::Builder& build = emit.build;
  for (auto [element, payer] : notZero_) {
    if (!divisors_.insert(element).second)
      continue;
    // Only zero has no inverse.
    emit.payer = payer;
    Expr inverse = emit.hint("inverse", Emitter::layoutOf({element}), build.unary(Op::Inverse, element), {});
    emit.assertZero(build.subtract(build.multiply(element, inverse), emit.image(1)));
  }
  for (const Offered& offered : offered_)
    balances_.push_back(offered.table.balance(emit));
  return {.bounds = bounds.remaining(), .balances = balances_};
}

} // namespace spc::integers
