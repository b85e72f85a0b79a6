#include "compiler/codegen/budget.h"

#include <algorithm>
#include <numeric>

// A function's *length* estimates its code, in units of one addition in F.
namespace spc::codegen {
namespace {

constexpr uint64_t productLength = 4, lengthOfAnyFunction = 20;
/// A function is *busy* if one run calls it at this many points. Below that, interpreting it costs a run
/// only a small part of what compiling it costs the build.
constexpr double busyKernelPoints = 1 << 15, busyScalarPoints = 1 << 11;
/// The longest functions that are compiled. A scalar function gains the most, as it has no vectors over which
/// to spread the interpreter's work.
constexpr uint64_t longestBusyKernel = 4000, longestBusyScalar = 24000, longestIdle = 600;
/// Several of LLVM's passes are quadratic in a stretch of scalar code that has no branch.
constexpr uint64_t longestStretch = 8000;
/// An operation on a lone element, against one on a limb of an integer.
constexpr uint64_t elementLength = 4;
/// For all the functions that are not busy.
constexpr uint64_t idleBudget = 3000;

uint64_t combinerLength(const plan::Combiner& combiner, const std::vector<bool>& extensionOperands,
                        unsigned degree) {
  std::vector<bool> inExtension = combiner.reaches(extensionOperands);
  uint64_t length = 0;
  for (uint32_t id = 0; id < combiner.nodes.size(); ++id)
    length += (inExtension[id] ? degree : 1) *
              (combiner.nodes[id].op == plan::Combiner::Op::Multiply ? productLength : 1);
  return length;
}

uint64_t lengthOf(const plan::KernelSpec& spec, unsigned degree) {
  std::vector<bool> extensionOperands;
  extensionOperands.reserve(spec.arguments.size());
  for (const plan::KernelSpec::Argument& argument : spec.arguments)
    extensionOperands.push_back(argument.isExtension);
  return combinerLength(spec.combiner, extensionOperands, degree);
}

uint64_t lengthOf(const plan::CheckSpec& spec, unsigned degree) {
  return combinerLength(spec.combiner, std::vector<bool>(spec.hiddenOperands.size(), true), degree);
}

/// Follows the order in which a scalar function is emitted. What a branch or a loop computes is forgotten
/// at its end, so a node can count many times.
class ScalarLength {
public:
  explicit ScalarLength(const plan::ScalarSpec& spec) : spec_(spec), isKnown_(spec.nodes.size()) {
    if (spec.value)
      visit(*spec.value);
    for (const plan::ScalarSpec::Digit& digit : spec.position)
      visit(digit.node);
  }

  /// It stops counting once it passes `longestBusyScalar`, as too long a stretch makes it do.
  uint64_t length = 0;

private:
  void visit(uint32_t id) {
    const plan::ScalarSpec::Node& node = spec_.nodes[id];
    if (isKnown_[id] || length > longestBusyScalar)
      return;
    uint64_t own = node.width != 0 ? node.width / 64 : node.operands.empty() ? 1 : elementLength;
    own *= node.op == ir::Op::Multiply || node.op == ir::Op::Inverse ? productLength : 1;
    length += own;
    for (uint32_t hoisted : node.hoisted)
      visit(hoisted);
    for (size_t place = 0; place < node.operands.size(); ++place) {
      size_t mark = known_.size();
      visit(node.operands[place]);
      if (node.op == ir::Op::Sum || node.op == ir::Op::Product || node.op == ir::Op::Greatest ||
          (node.op == ir::Op::Select && place != 0))
        for (; known_.size() > mark; known_.pop_back())
          isKnown_[known_.back()] = false;
    }
    stretch_ = node.op == ir::Op::Select ? 0 : stretch_ + own;
    if (stretch_ > longestStretch)
      length += longestBusyScalar;
    isKnown_[id] = true;
    known_.push_back(id);
  }

  const plan::ScalarSpec& spec_;
  std::vector<bool> isKnown_;
  std::vector<uint32_t> known_;
  uint64_t stretch_ = 0;
};

uint64_t lengthOf(const plan::ScalarSpec& spec, unsigned) { return ScalarLength(spec).length; }

/// The interpreter hands such integers to GMP, and computes one once for all the limbs that are taken from
/// it.
bool needsInterpreter(const plan::FunctionSet::Entry& entry) {
  constexpr uint32_t widestCompiled = 576;
  const auto* spec = std::get_if<plan::ScalarSpec>(&entry.spec);
  return spec != nullptr && std::ranges::any_of(spec->nodes, [](const plan::ScalarSpec::Node& node) {
           return node.width > widestCompiled || node.op == ir::Op::PowerModulo;
         });
}

uint64_t lengthOf(const plan::GridSpec& spec, unsigned) { return spec.combiner.nodes.size(); }

/// The interpreter reads only words. The code for narrow tables is short, and large tables keep it busy.
bool readsNarrowTables(const plan::FunctionSet::Spec& spec) {
  const auto* kernel = std::get_if<plan::KernelSpec>(&spec);
  return std::holds_alternative<plan::GridSpec>(spec) ||
         (kernel != nullptr && std::ranges::any_of(kernel->arguments, &abi::Storage::isNarrow,
                                                   &plan::KernelSpec::Argument::storage));
}

} // namespace

std::vector<bool> chooseListed(const plan::Plan& plan, Listed listed) {
  const std::vector<plan::FunctionSet::Entry>& entries = plan.functions.entries();
  std::vector<bool> isListed(entries.size());
  for (size_t id = 0; id < entries.size(); ++id)
    isListed[id] =
        needsInterpreter(entries[id]) || (listed == Listed::All && !readsNarrowTables(entries[id].spec));
  if (listed != Listed::PastTheBudget)
    return isListed;

  std::vector<size_t> busiestFirst(entries.size());
  std::iota(busiestFirst.begin(), busiestFirst.end(), 0);
  std::ranges::sort(busiestFirst, {}, [&](size_t id) { return std::pair(-entries[id].points, id); });
  uint64_t budget = idleBudget;
  for (size_t id : busiestFirst) {
    auto measure = [&](const auto& spec) { return lengthOf(spec, plan.interface.field.degree()); };
    uint64_t length = lengthOfAnyFunction + std::visit(measure, entries[id].spec);
    bool isScalar = std::holds_alternative<plan::ScalarSpec>(entries[id].spec);
    bool isBusy = entries[id].points >= (isScalar ? busyScalarPoints : busyKernelPoints);
    uint64_t longestBusy = isScalar ? longestBusyScalar : longestBusyKernel;
    isListed[id] = isListed[id] || length > (isBusy ? longestBusy : std::min(longestIdle, budget));
    if (!isListed[id] && !isBusy)
      budget -= length;
  }
  return isListed;
}

} // namespace spc::codegen
