#include "compiler/plan/forms/lanes.h"

#include <algorithm>

namespace spc::plan {
namespace {

/// Decides whether nodes can be computed for several adjacent values of one variable at once. Vector code
/// computes both arms of a choice, and lanes past the variable's end, so neither may fault or trap.
///
/// But a hint may read its own entry of another row, in the same lane. That faults in all the lanes or in
/// none, so it suits as long as they all make the same choices on the way there.
class LaneCheck {
public:
  LaneCheck(const ScalarSpec& spec, uint32_t variable)
      : spec_(spec), variable_(variable), varies_(spec.varyingWith(variable)),
        readsResult_(spec.readingResult()) {
    for (const ScalarSpec::Node& node : spec.nodes)
      suits_.push_back(
          std::ranges::all_of(node.operands, [&](uint32_t operand) -> bool { return suits_[operand]; }) &&
          !mayFault(node) && readsResultInStep(suits_.size()) &&
          (!varies_[suits_.size()] || hasVectorForm(node)));
  }

  bool suits(uint32_t id) const { return suits_[id] && fitsLane(id); }

private:
  using Op = ir::Op;

  bool fitsLane(uint32_t id) const { return spec_.nodes[id].width <= 64; }

  static bool mayFault(const ScalarSpec::Node& node) {
    auto mayStray = [](const ScalarSpec::Axis& axis) { return axis.checkedSize != 0 || axis.isMasked; };
    return (node.needsCare && node.op != Op::FromInteger) || node.op == Op::Check ||
           node.op == Op::DomainValue || std::ranges::any_of(node.axes, mayStray);
  }

  bool readsResultInStep(uint32_t id) const {
    const ScalarSpec::Node& node = spec_.nodes[id];
    if (node.op == Op::Select && varies_[node.operands[0]])
      return !readsResult_[node.operands[1]] && !readsResult_[node.operands[2]];
    return !node.readsResult || (!spec_.variables.empty() && variable_ == spec_.variables[0].node &&
                                 node.operands.back() == variable_);
  }

  /// Whether it is the variable plus something that does not vary.
  bool stepsByOne(uint32_t id) const {
    const ScalarSpec::Node& node = spec_.nodes[id];
    if (node.op != Op::Add && node.op != Op::Subtract)
      return id == variable_;
    uint32_t a = node.operands[0], b = node.operands[1];
    return varies_[b] ? node.op == Op::Add && !varies_[a] && stepsByOne(b) : stepsByOne(a);
  }

  bool hasVectorForm(const ScalarSpec::Node& node) const {
    const std::vector<uint32_t>& operands = node.operands;
    auto noneButLastVaries = [&] {
      return std::none_of(operands.begin(), operands.end() - 1,
                          [&](uint32_t operand) -> bool { return varies_[operand]; });
    };
    if (node.width > 64 || node.needsCare ||
        !std::ranges::all_of(operands, [&](uint32_t id) { return fitsLane(id); }))
      return false;
    switch (node.op) {
    case Op::Lookup:
    case Op::Read:
    case Op::Sorted:
      // A vector may be read past the end of a table, but not of its 64-bit integers.
      return node.limbs == 0 && !node.storage.isBits && noneButLastVaries() && stepsByOne(operands.back());
    case Op::Sum:
    case Op::Product:
    case Op::Greatest:
      return noneButLastVaries();
    case Op::Divide:
    case Op::Modulo:
      return spec_.nodes[operands[1]].op == Op::Constant && spec_.nodes[operands[1]].value > 0;
    case Op::ToInteger:
    case Op::ToSigned:
    case Op::FromSpelling:
    case Op::Inverse:
    case Op::Count:
    case Op::Find:
      return false;
    default:
      return true;
    }
  }

  const ScalarSpec& spec_;
  uint32_t variable_;
  std::vector<bool> varies_, readsResult_, suits_;
};

} // namespace

void markLanes(ScalarSpec& spec, const std::vector<int64_t>& parameters, uint64_t leastTurns) {
  // Each loop is checked against all of the nodes.
  constexpr size_t mostNodes = 1000;
  if (spec.nodes.size() > mostNodes)
    return;
  auto suits = [&](uint32_t variable, const std::vector<uint32_t>& results) {
    if (std::cmp_less(parameters[spec.nodes[variable].parameter], leastTurns))
      return false;
    LaneCheck check(spec, variable);
    return std::ranges::all_of(results, [&](uint32_t id) { return check.suits(id); });
  };
  std::vector<uint32_t> results;
  if (spec.value)
    results.push_back(*spec.value);
  for (const ScalarSpec::Digit& digit : spec.position)
    results.push_back(digit.node);
  spec.hasLanes = !spec.variables.empty() && suits(spec.variables[0].node, results);

  for (ScalarSpec::Node& node : spec.nodes) {
    if (spec.hasLanes || node.width > 64 || (node.op != ir::Op::Sum && node.op != ir::Op::Greatest))
      continue;
    auto body = node.operands.end() - 1;
    auto variable =
        std::find_if(node.operands.begin(), body, [&](uint32_t id) { return suits(id, {*body}); });
    node.hasLanes = variable != body;
    if (node.hasLanes)
      std::iter_swap(variable, body - 1);
  }
}

} // namespace spc::plan
