#include "compiler/audit/calculus.h"

#include "compiler/ir/analysis.h"

#include <algorithm>

namespace spc::audit {
namespace {

bool isRingGate(const Gate& gate) {
  return gate.kind == Gate::Kind::Operation && ir::isRingOp(gate.operation.op);
}

} // namespace

Calculus::Calculus(const System& system, Budget& budget)
    : system_(system), network_(system.network), budget_(budget), isReached_(network_.size()),
      degrees_(network_.size()), slopes_(network_.size()) {}

const Calculus::Cone& Calculus::coneOf(GateId constraint) {
  auto [known, isNew] = cones_.try_emplace(constraint);
  Cone& cone = known->second;
  if (!isNew)
    return cone;
  cone.gates.push_back(constraint);
  for (size_t next = 0; next < cone.gates.size(); ++next) {
    const Gate& gate = network_[cone.gates[next]];
    for (GateId operand : gate.operands)
      if (gate.kind != Gate::Kind::Hint && operand != noGate && network_[operand].dependsOnHints &&
          !isReached_[operand]) {
        isReached_[operand] = true;
        cone.gates.push_back(operand);
      }
  }
  std::ranges::sort(cone.gates);
  for (GateId gate : cone.gates) {
    isReached_[gate] = false;
    if (network_[gate].kind == Gate::Kind::Hint)
      cone.hints.push_back(gate);
  }
  budget_.spend(cone.gates.size());
  return cone;
}

GateId Calculus::passedOn(const Gate& gate) const {
  auto [a, b, c] = gate.operands;
  if (gate.kind == Gate::Kind::Member || gate.is(ir::Op::FromInteger) || gate.is(ir::Op::Lift) ||
      gate.is(ir::Op::Within))
    return a;
  if (gate.is(ir::Op::Select))
    return network_.value(a).number != 0 ? b : c;
  if (gate.is(ir::Op::Min) || gate.is(ir::Op::Max))
    return (network_.value(a).number < network_.value(b).number) == gate.is(ir::Op::Min) ? a : b;
  return gate.kind == Gate::Kind::Access ? b : noGate;
}

// Backwards from the constraint, by the chain rule.
Sparse Calculus::gradient(GateId constraint) {
  const Cone& cone = coneOf(constraint);
  const gates::Arithmetic& arithmetic = system_.arithmetic();
  budget_.spend(cone.gates.size() *
                (network_[constraint].isRandom() ? arithmetic.extensionCost() : arithmetic.baseCost()));
  for (GateId gate : cone.gates)
    slopes_[gate] = 0;
  slopes_[constraint] = 1;
  auto varies = [&](GateId gate) { return gate != noGate && network_[gate].dependsOnHints; };
  for (size_t at = cone.gates.size(); at-- > 0;) {
    const Gate& gate = network_[cone.gates[at]];
    const mpz_class& slope = slopes_[cone.gates[at]];
    if (slope == 0)
      continue;
    if (GateId same = passedOn(gate); varies(same))
      arithmetic.add(slopes_[same], slopes_[same], slope);
    for (size_t side = 0; side < 2 && isRingGate(gate); ++side) {
      if (!varies(gate.operands[side]))
        continue;
      mpz_class& total = slopes_[gate.operands[side]];
      if (gate.is(ir::Op::Multiply))
        arithmetic.addProduct(total, slope,
                              system_.element(gate.operands[1 - side], gate.operation.givesElement));
      else if (gate.is(ir::Op::Subtract) && side == 1)
        arithmetic.subtract(total, total, slope);
      else
        arithmetic.add(total, total, slope);
    }
  }
  Sparse slopes;
  for (GateId hint : cone.hints)
    if (slopes_[hint] != 0)
      slopes.emplace_back(hint, slopes_[hint]);
  return slopes;
}

uint8_t Calculus::degreeFromOperands(const Gate& gate) const {
  auto [a, b, c] = gate.operands;
  auto isZero = [&](GateId operand) { return degreeOf(operand) == 0 && network_.value(operand).number == 0; };
  if (gate.is(ir::Op::Multiply))
    return isZero(a) || isZero(b) ? 0 : std::min<uint8_t>(degreeOf(a) + degreeOf(b), highDegree);
  if (isRingGate(gate))
    return std::max(degreeOf(a), degreeOf(b));
  // The cone does not show all that a sorted row depends on.
  if (gate.kind == Gate::Kind::Access && gate.operation.op != ir::Op::Read)
    return highDegree;
  bool chooses = gate.is(ir::Op::Select) || gate.kind == Gate::Kind::Access;
  if (chooses && degreeOf(a) == 0)
    return passedOn(gate) == noGate ? 0 : degreeOf(passedOn(gate));
  if (b == noGate && passedOn(gate) != noGate)
    return degreeOf(a);
  auto isFixed = [&](GateId operand) { return operand == noGate || degreeOf(operand) == 0; };
  return std::ranges::all_of(gate.operands, isFixed) ? 0 : highDegree;
}

uint8_t Calculus::degree(GateId constraint, const std::function<bool(GateId)>& varies) {
  const Cone& cone = coneOf(constraint);
  budget_.spend(1 + cone.gates.size() / 2);
  for (GateId gate : cone.gates)
    degrees_[gate] =
        network_[gate].kind == Gate::Kind::Hint ? varies(gate) : degreeFromOperands(network_[gate]);
  return degrees_[constraint];
}

// After a step t, each gate has gained t (linear + t square). So the constraint's other root is -linear /
// square.
std::optional<mpz_class> Calculus::stepToOtherRoot(GateId constraint, const Sparse& direction) {
  uint8_t highest = degree(constraint, [&](GateId hint) {
    return std::ranges::binary_search(direction, hint, {}, &Sparse::value_type::first);
  });
  if (highest == 0 || highest == highDegree)
    return std::nullopt;
  struct Gain {
    mpz_class linear, square;
  };
  const gates::Arithmetic& arithmetic = system_.arithmetic();
  std::unordered_map<GateId, Gain> gains;
  for (const auto& [hint, step] : direction)
    gains[hint].linear = step;
  for (GateId id : coneOf(constraint).gates) {
    const Gate& gate = network_[id];
    if (gate.kind == Gate::Kind::Hint || degrees_[id] == 0 || degrees_[id] == highDegree)
      continue;
    budget_.spend(4 * arithmetic.baseCost());
    Gain& gain = gains[id];
    if (!isRingGate(gate)) {
      gain = gains[passedOn(gate)];
      continue;
    }
    const Gain &a = gains[gate.operands[0]], &b = gains[gate.operands[1]];
    if (gate.is(ir::Op::Multiply)) {
      for (auto [moved, other] : {std::pair(&a, gate.operands[1]), std::pair(&b, gate.operands[0])}) {
        mpz_class factor = system_.element(other, gate.operation.givesElement);
        arithmetic.addProduct(gain.linear, moved->linear, factor);
        arithmetic.addProduct(gain.square, moved->square, factor);
      }
      arithmetic.addProduct(gain.square, a.linear, b.linear);
    } else {
      auto combine = gate.is(ir::Op::Add) ? &gates::Arithmetic::add : &gates::Arithmetic::subtract;
      (arithmetic.*combine)(gain.linear, a.linear, b.linear);
      (arithmetic.*combine)(gain.square, a.square, b.square);
    }
  }
  const Gain& gain = gains[constraint];
  if (gain.linear == 0 && gain.square == 0)
    return std::nullopt;
  return arithmetic.negated(arithmetic.quotient(gain.linear, gain.square));
}

} // namespace spc::audit
