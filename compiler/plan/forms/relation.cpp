#include "compiler/plan/forms/relation.h"

#include "compiler/ir/analysis.h"

namespace spc::plan {

using Linear = Relation::Linear;

std::optional<ConstantDivision> asConstantDivision(ir::Expr integer) {
  if (integer->operands.size() != 2)
    return std::nullopt;
  ir::Expr left = integer->operands[0], right = integer->operands[1];
  if (integer->op == ir::Op::And && left->op == ir::Op::Constant)
    std::swap(left, right);
  if (right->op != ir::Op::Constant || right->value < 0)
    return std::nullopt;
  const mpz_class& constant = right->value;
  if ((integer->op == ir::Op::Divide || integer->op == ir::Op::Modulo) && constant > 0)
    return ConstantDivision{left, constant, integer->op == ir::Op::Modulo};
  if (integer->op == ir::Op::ShiftRight && constant < 64)
    return ConstantDivision{left, mpz_class(1) << constant.get_ui(), false};
  if (integer->op == ir::Op::And && (constant & (constant + 1)) == 0)
    return ConstantDivision{left, constant + 1, true};
  return std::nullopt;
}

Linear Linear::plus(const Linear& other, const mpz_class& factor) const {
  Linear sum = *this;
  sum.constant += factor * other.constant;
  for (const auto& [unknown, coefficient] : other.coefficients)
    sum.coefficients[unknown] += factor * coefficient;
  std::erase_if(sum.coefficients, [](const auto& term) { return term.second == 0; });
  return sum;
}

Linear Relation::unknown(Side side, const abi::Variable& where) {
  if (where.bits == 0)
    return {};
  Linear number{{{unknowns_.size(), 1}}, 0};
  unknowns_.push_back({side, where});
  if (where.isPadded())
    requireNonNegative(Linear{{}, where.size - 1}.minus(number));
  return number;
}

Linear Relation::bind(ir::Expr variable, Side side, const abi::Variable& where) {
  return known_[variable] = unknown(side, where);
}

std::optional<Linear> Relation::linearise(ir::Expr integer) {
  if (auto found = known_.find(integer); found != known_.end())
    return found->second;
  if (auto division = asConstantDivision(integer)) {
    auto form = division->isRemainder ? remainder(division->dividend, division->divisor)
                                      : quotient(division->dividend, division->divisor);
    if (form)
      known_[integer] = *form;
    return form;
  }
  ir::AffineForm affine = ir::affineForm(integer);
  Linear sum{{}, affine.constant};
  for (const auto& [term, coefficient] : affine.terms) {
    auto form = term == integer ? std::nullopt : linearise(term);
    if (!form)
      return std::nullopt;
    sum = sum.plus(*form, coefficient);
  }
  return sum;
}

// The constraints leave the counter one value, so it adds nothing to the count.
std::optional<Linear> Relation::quotient(ir::Expr dividend, const mpz_class& divisor) {
  mpz_class least, greatest;
  mpz_fdiv_q(least.get_mpz_t(), dividend->range.low.get_mpz_t(), divisor.get_mpz_t());
  mpz_fdiv_q(greatest.get_mpz_t(), dividend->range.high.get_mpz_t(), divisor.get_mpz_t());
  mpz_class span = greatest - least + 1;
  auto form = span < powerOfTwo(mostUnknownBits) ? linearise(dividend) : std::nullopt;
  if (!form)
    return std::nullopt;
  auto bits = static_cast<uint8_t>(ceilLog2(span.get_ui()));
  Linear result = unknown(Side::Counter, {0, bits, powerOfTwo(bits)}).plus(least);
  Linear rest = form->plus(result, -divisor);
  requireNonNegative(rest);
  requireNonNegative(Linear{{}, divisor - 1}.minus(rest));
  return result;
}

std::optional<Linear> Relation::remainder(ir::Expr dividend, const mpz_class& divisor) {
  auto times = quotient(dividend, divisor);
  if (!times)
    return std::nullopt;
  return linearise(dividend)->plus(*times, -divisor);
}

bool Relation::requireComparison(ir::Expr comparison) {
  auto left = linearise(comparison->operands[0]), right = linearise(comparison->operands[1]);
  if (!left || !right)
    return false;
  Linear gap = right->minus(*left);
  if (comparison->op == ir::Op::Equal)
    requireZero(gap);
  else
    requireNonNegative(gap.plus(comparison->op == ir::Op::Less ? -1 : 0));
  return true;
}

} // namespace spc::plan
