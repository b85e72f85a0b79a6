#include "compiler/passes/links.h"

#include <algorithm>
#include <cmath>

namespace spc::passes {
namespace {

void negateForm(ir::AffineForm& form) {
  form.constant = -form.constant;
  for (auto& term : form.terms)
    term.second = -term.second;
}

std::optional<Link> linkOf(const ir::Builder& build, Expr factor, const Exprs& summed, bool equality) {
  if (factor->op != Op::FromInteger)
    return std::nullopt;
  Expr comparison = factor->operands[0];
  if (!ir::isComparison(comparison->op) || (comparison->op == Op::Equal) != equality)
    return std::nullopt;
  ir::AffineForm difference =
      ir::affineForm(build.subtract(comparison->operands[0], comparison->operands[1]));
  ir::AffineForm inner, outer{difference.constant + (comparison->op == Op::Less ? 1 : 0), {}};
  for (const auto& term : difference.terms)
    (ir::among(term.first->freeVariables, summed).empty() ? outer : inner).terms.push_back(term);
  if (inner.terms.empty() || outer.terms.empty())
    return std::nullopt;
  // Now inner + outer <= 0. Keep positive the side that will become a table's axis.
  bool flip = equality ? outer.terms[0].second > 0 : inner.terms[0].second < 0;
  negateForm(flip ? inner : outer);
  Link::Relation relation = equality ? Link::Relation::Equal
                            : flip   ? Link::Relation::AtLeast
                                     : Link::Relation::AtMost;
  return Link{fromAffine(build, inner), relation, fromAffine(build, outer)};
}

double valueCount(Expr integer) {
  mpz_class count = integer->range.high - integer->range.low + 1;
  return count.fits_ulong_p() ? count.get_d() : HUGE_VAL;
}

std::optional<LinkedSum> findLinks(const ir::Builder& build, const ir::Summation& summation, double points,
                                   bool equality) {
  Exprs factors = ir::factorsOf(summation.combiner), weightFactors, weightVariables;
  std::vector<std::optional<Link>> candidates;
  for (Expr factor : factors) {
    candidates.push_back(linkOf(build, factor, summation.summed, equality));
    if (!candidates.back())
      weightVariables = ir::unite(weightVariables, factor->freeVariables);
  }
  LinkedSum sum;
  double positions = 1;
  for (size_t i = 0; i < factors.size(); ++i) {
    const std::optional<Link>& link = candidates[i];
    bool joins = link && !ir::without(link->outer->freeVariables, weightVariables).empty() &&
                 (equality || sum.links.empty() || sum.links[0].inner == link->inner);
    if (joins) {
      sum.links.push_back(*link);
      positions = equality ? positions * valueCount(link->outer) : valueCount(link->inner);
    } else {
      weightFactors.push_back(factors[i]);
    }
    sum.carried = ir::unite(sum.carried, (joins ? link->inner : factors[i])->freeVariables);
  }
  sum.carried = ir::without(sum.carried, summation.summed);
  sum.entries = (spaceOf(summation.summed) + positions) * spaceOf(sum.carried) +
                spaceOf(ir::without(summation.combiner->freeVariables, summation.summed));
  // A position must fit in a word, and a link that saves under a quarter of the points is not worth its
  // claim.
  constexpr double mostPositions = 0x1p62, mostShare = 0.75;
  if (sum.links.empty() || positions >= mostPositions || sum.entries >= mostShare * points)
    return std::nullopt;
  sum.weight = productOf(build, weightFactors);
  return sum;
}

} // namespace

std::optional<LinkedSum> asScatter(const ir::Builder& build, const ir::Summation& summation, double points) {
  return findLinks(build, summation, points, true);
}

std::optional<LinkedSum> asScan(const ir::Builder& build, const ir::Summation& summation, double points) {
  return findLinks(build, summation, points, false);
}

Expr minusConstant(const ir::Builder& build, Expr integer, const mpz_class& constant) {
  ir::AffineForm form = ir::affineForm(integer);
  form.constant -= constant;
  return fromAffine(build, form);
}

std::pair<Expr, ir::Axis> fromZero(const ir::Builder& build, Expr integer) {
  mpz_class count = integer->range.high - integer->range.low + 1;
  return {minusConstant(build, integer, integer->range.low), {count.get_ui()}};
}

Expr asPlainRead(Editor& editor, TableId owner, Expr expr, const Exprs& variables) {
  if (expr->op == Op::Read && std::ranges::is_permutation(expr->operands, variables))
    return expr;
  return editor.tabulate(
      expr, ir::concatenate(ir::without(variables, expr->freeVariables), layoutOrder(expr)), owner);
}

} // namespace spc::passes
