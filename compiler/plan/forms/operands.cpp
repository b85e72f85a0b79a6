#include "compiler/plan/forms/operands.h"

#include "compiler/plan/forms/relation.h"

#include <algorithm>

namespace spc::plan {
namespace {

using abi::Edge;
using abi::Link;
using Side = Relation::Side;

std::optional<unsigned> exactLog2(const mpz_class& number) {
  if (number <= 0 || mpz_popcount(number.get_mpz_t()) != 1)
    return std::nullopt;
  return mpz_scan1(number.get_mpz_t(), 0);
}

/// The bits of the point that spell an integer, if it is a variable or a slice of an unpadded one.
std::optional<abi::Variable> sliceOf(ir::Expr integer, const Space& space) {
  if (integer->op == ir::Op::Variable)
    return space[integer];
  auto division = asConstantDivision(integer);
  auto cut = division ? exactLog2(division->divisor) : std::nullopt;
  auto whole = cut ? sliceOf(division->dividend, space) : std::nullopt;
  if (!whole || whole->isPadded())
    return std::nullopt;
  auto low = static_cast<uint8_t>(std::min<unsigned>(*cut, whole->bits));
  auto bits = static_cast<uint8_t>(division->isRemainder ? low : whole->bits - low);
  return abi::Variable{static_cast<uint8_t>(whole->firstBit + (division->isRemainder ? 0 : low)), bits,
                       powerOfTwo(bits)};
}

/// The bits that an edge copies, and those in its links.
uint64_t vertexMaskOf(const Edge& edge) {
  uint64_t mask = 0;
  for (int8_t source : edge.sources)
    if (source >= 0)
      mask |= powerOfTwo(source);
  for (const Link& link : edge.links)
    mask |= link.vertexMask;
  return mask;
}

} // namespace

struct OperandPlanner::AxisPlan {
  std::vector<int8_t> sources;
  uint64_t copied = 0;
};

// Each term must have bits of the axis to itself, and a variable's padding must fall on the table's.
std::optional<OperandPlanner::AxisPlan> OperandPlanner::copyBits(ir::Expr index,
                                                                 const abi::Variable& axis) const {
  ir::AffineForm form = ir::affineForm(index);
  if (form.constant < 0 || form.constant >= axis.size)
    return std::nullopt;
  AxisPlan plan{std::vector<int8_t>(axis.bits, Edge::zero)};
  for (unsigned bit : bitPositions(form.constant.get_ui()))
    plan.sources[bit] = Edge::one;
  for (const auto& [term, coefficient] : form.terms) {
    auto slice = sliceOf(term, space_);
    if (slice && slice->bits == 0)
      continue;
    auto shift = exactLog2(coefficient);
    if (!slice || !shift || *shift + slice->bits > axis.bits || (plan.copied & slice->mask()) != 0 ||
        (slice->isPadded() && form.constant + coefficient * slice->size < axis.size))
      return std::nullopt;
    for (unsigned bit = 0; bit < slice->bits; ++bit) {
      if (plan.sources[*shift + bit] != Edge::zero)
        return std::nullopt;
      plan.sources[*shift + bit] = static_cast<int8_t>(slice->firstBit + bit);
    }
    plan.copied |= slice->mask();
  }
  return plan;
}

Link OperandPlanner::gather(ir::Expr read, const std::vector<size_t>& axes) const {
  std::vector<abi::Variable> places = axisPlaces(circuit_.tables[read->id].axes);
  ir::Exprs variables, indices;
  std::vector<uint64_t> sizes;
  Link link;
  for (size_t axis : axes) {
    variables = ir::unite(variables, read->operands[axis]->freeVariables);
    indices.push_back(read->operands[axis]);
    sizes.push_back(places[axis].size);
    link.tableMask |= places[axis].mask();
  }
  variables = space_.ordered(variables);
  link.vertexMask = space_.maskOf(variables);
  link.positions = scalars_.position(variables, indices, sizes);

  Relation relation;
  std::map<ir::Expr, mpz_class> strides;
  mpz_class offset;
  bool isLinear = true, isAffine = true;
  for (ir::Expr variable : variables)
    relation.bind(variable, Side::Vertex, space_[variable]);
  for (size_t axis : axes) {
    auto index = relation.linearise(read->operands[axis]);
    isLinear = isLinear && index;
    // The index is inside the axis, so that needs no constraint of its own.
    abi::Variable unbounded{places[axis].firstBit, places[axis].bits, powerOfTwo(places[axis].bits)};
    if (isLinear)
      relation.requireZero(relation.unknown(Side::Table, unbounded).minus(*index));

    ir::AffineForm form = ir::affineForm(read->operands[axis]);
    offset += form.constant << places[axis].firstBit;
    for (const auto& [term, coefficient] : form.terms) {
      isAffine = isAffine && term->op == ir::Op::Variable && abs(coefficient) < places[axis].size;
      strides[term] += coefficient << places[axis].firstBit;
    }
  }
  if (isLinear)
    link.automaton = relation.compile(powerOfTwo(std::popcount(link.vertexMask)));
  if (isAffine) {
    link.offset = offset.get_si();
    for (ir::Expr variable : variables)
      link.strides.push_back({space_[variable], strides[variable].get_si()});
  }
  return link;
}

void OperandPlanner::keepPaddingOut(Edge& edge, const abi::Variable& axis) const {
  for (const abi::Variable& variable : space_.places()) {
    auto sources = edge.sources.begin() + axis.firstBit;
    auto first = std::find(sources, sources + axis.bits, static_cast<int8_t>(variable.firstBit));
    if (!variable.isPadded() || first == sources + axis.bits)
      continue;
    abi::Variable target{static_cast<uint8_t>(first - edge.sources.begin()), variable.bits,
                         powerOfTwo(variable.bits)};
    Relation relation;
    Relation::Linear value = relation.unknown(Side::Vertex, variable);
    relation.requireZero(relation.unknown(Side::Table, target).minus(value));
    Link link{Link::Kind::Bounded, variable.mask(), target.mask(), variable.size};
    link.automaton = relation.compile(0);
    edge.links.push_back(std::move(link));
    std::fill_n(first, variable.bits, Edge::linked);
  }
}

abi::Operand OperandPlanner::read(ir::Expr read) const {
  const ir::Definition& table = circuit_.tables[read->id];
  std::vector<abi::Variable> places = axisPlaces(table.axes);
  std::vector<std::optional<AxisPlan>> plans;
  std::vector<uint64_t> wholeVariables;
  for (size_t axis = 0; axis < places.size(); ++axis) {
    plans.push_back(copyBits(read->operands[axis], places[axis]));
    wholeVariables.push_back(space_.maskOf(read->operands[axis]->freeVariables));
  }

  // A bit of the point is copied once at most, and never if a link has it.
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t a = 0; a < plans.size(); ++a) {
      for (size_t b = 0; b < plans.size() && plans[a]; ++b) {
        if (a != b && (plans[a]->copied & (plans[b] ? plans[b]->copied : wholeVariables[b])) != 0) {
          plans[a].reset();
          changed = true;
        }
      }
    }
  }

  Edge edge{read->id, std::vector<int8_t>(positionBits(table.axes), Edge::linked)};
  std::vector<std::pair<uint64_t, std::vector<size_t>>> groups;
  for (size_t axis = 0; axis < plans.size(); ++axis) {
    if (plans[axis]) {
      std::ranges::copy(plans[axis]->sources, edge.sources.begin() + places[axis].firstBit);
      if (isPrivateLeaf(table))
        keepPaddingOut(edge, places[axis]);
      continue;
    }
    std::pair<uint64_t, std::vector<size_t>> joined{wholeVariables[axis], {axis}};
    std::erase_if(groups, [&](const auto& group) {
      if ((group.first & wholeVariables[axis]) == 0)
        return false;
      joined.first |= group.first;
      joined.second.insert(joined.second.end(), group.second.begin(), group.second.end());
      return true;
    });
    std::ranges::sort(joined.second);
    groups.push_back(std::move(joined));
  }
  for (const auto& group : groups)
    edge.links.push_back(gather(read, group.second));
  return {vertexMaskOf(edge), false, std::move(edge)};
}

abi::Operand OperandPlanner::formula(ir::Expr atom) const {
  ir::Exprs variables = space_.ordered(atom->freeVariables);
  abi::Operand operand{space_.maskOf(variables), false, std::nullopt, scalars_.element(variables, atom)};
  Relation relation;
  for (ir::Expr variable : variables)
    relation.bind(variable, Side::Vertex, space_[variable]);

  ir::Expr integer = atom->operands[0];
  bool isCounted = false;
  if (ir::isComparison(integer->op)) {
    isCounted = relation.requireComparison(integer);
  } else if (auto value = relation.linearise(integer);
             value && integer->range.low >= 0 && integer->range.high < powerOfTwo(mostUnknownBits)) {
    // A number is the count of the numbers below it.
    auto bits = static_cast<uint8_t>(ceilLog2(integer->range.high.get_ui()));
    relation.requireNonNegative(
        value->minus(relation.unknown(Side::Counter, {0, bits, powerOfTwo(bits)})).plus(-1));
    isCounted = true;
  }
  if (isCounted)
    operand.automaton = relation.compile(powerOfTwo(std::popcount(operand.mask)));
  return operand;
}

abi::Operand OperandPlanner::validity(ir::Expr variable, ir::Expr one) const {
  Relation relation;
  relation.bind(variable, Side::Vertex, space_[variable]);
  return {space_[variable].mask(), false, std::nullopt, scalars_.element({variable}, one),
          relation.compile(0)};
}

} // namespace spc::plan
