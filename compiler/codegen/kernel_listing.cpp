#include "compiler/codegen/kernel_listing.h"

#include <algorithm>

namespace spc::codegen {
namespace {

/// First writes the instructions on *registers*, of which there are as many as it needs. Then it gives each
/// register a slot, which is free again after the register's last use.
class KernelLister {
public:
  KernelLister(const plan::KernelSpec& spec, unsigned degree) : spec_(spec), degree_(degree) {
    std::vector<bool> varies;
    varies.reserve(spec.arguments.size());
    for (const plan::KernelSpec::Argument& argument : spec.arguments)
      varies.push_back(argument.access != plan::KernelSpec::Access::Fixed);
    varies_ = spec.combiner.reaches(varies);
    planes_[Once].resize(varies_.size());
    planes_[EachStep].resize(varies_.size());
    zero_ = append(Once, Op::Zero);
    for (uint32_t id = 0; id < varies_.size(); ++id)
      if (!spec.combiner.nodes[id].isLeaf())
        combine(id);
    sumOverSteps();
  }

  KernelListing finish(unsigned vectorBytes) {
    // A longer block spreads the cost of decoding an instruction, while the slots stay in the L1 cache.
    constexpr uint32_t cachedBytes = 32 << 10, leastVectors = 2, mostVectors = 16;
    KernelListing listing;
    listing.firstOfStep = sections_[Once].size();
    listing.firstOfFinish = listing.firstOfStep + sections_[EachStep].size();
    for (const std::vector<Instruction>& section : sections_)
      listing.instructions.insert(listing.instructions.end(), section.begin(), section.end());
    uint32_t slots = assignSlots(listing);
    listing.slotBytes =
        vectorBytes * std::clamp(cachedBytes / vectorBytes / slots, leastVectors, mostVectors);
    SPC_ASSERT(slots <= UINT32_MAX / listing.slotBytes);
    listing.scratchBytes = slots * listing.slotBytes;
    for (Instruction& instruction : listing.instructions)
      for (uint32_t* slot : registersOf(instruction))
        *slot *= listing.slotBytes;
    return listing;
  }

private:
  using Op = KernelListing::Op;
  using Instruction = KernelListing::Instruction;
  /// A value's registers: one if it lies in F, and k if it lies in E.
  using Planes = std::vector<uint32_t>;
  enum Section : uint8_t { Once, EachStep, Finish };

  uint32_t append(Section section, Op op, uint32_t a = 0, uint32_t b = 0) {
    sections_[section].push_back({.op = op, .out = registers_, .a = a, .b = b});
    return registers_++;
  }

  Section sectionOf(uint32_t id) const { return varies_[id] ? EachStep : Once; }

  /// A leaf is loaded in the section that uses it, so that a fixed one holds no slot for long.
  const Planes& planesOf(uint32_t id, Section user) {
    using Access = plan::KernelSpec::Access;
    const plan::Combiner::Node& node = spec_.combiner.nodes[id];
    Planes& planes = planes_[node.isLeaf() ? user : sectionOf(id)][id];
    if (!planes.empty())
      return planes;
    if (node.op == plan::Combiner::Op::Constant)
      return planes = {append(user, Op::Constant, node.a)};
    auto [isExtension, access, storage] = spec_.arguments[node.a];
    SPC_ASSERT(!storage.isNarrow());
    Op load = access == Access::Lanes ? Op::Lanes : access == Access::Steps ? Op::Steps : Op::Fixed;
    for (unsigned plane = 0; plane < (isExtension ? degree_ : 1); ++plane)
      planes.push_back(append(user, load, node.a, plane));
    return planes;
  }

  void combine(uint32_t id) {
    const plan::Combiner::Node& node = spec_.combiner.nodes[id];
    Section section = sectionOf(id);
    const Planes &a = planesOf(node.a, section), &b = planesOf(node.b, section);
    bool multiplies = node.op == plan::Combiner::Op::Multiply, adds = node.op == plan::Combiner::Op::Add;
    bool inExtension = multiplies && a.size() > 1 && b.size() > 1;
    if (inExtension)
      sections_[section].push_back({.op = Op::MultiplyExtension});
    Planes& result = planes_[section][id];
    for (size_t plane = 0; plane < std::max(a.size(), b.size()); ++plane) {
      bool inA = plane < a.size(), inB = plane < b.size();
      if (multiplies)
        result.push_back(
            append(section, inExtension ? Op::Plane : Op::Multiply, a[inA ? plane : 0], b[inB ? plane : 0]));
      else if (!inB || (!inA && adds))
        result.push_back(inA ? a[plane] : b[plane]);
      else
        result.push_back(append(section, adds ? Op::Add : Op::Subtract, inA ? a[plane] : zero_, b[plane]));
    }
  }

  // A map may write over an operand, so nothing is stored until the block's last step is done.
  void sumOverSteps() {
    uint32_t root = spec_.combiner.root();
    const Planes& value = planesOf(root, sectionOf(root));
    for (uint32_t plane = 0; plane < value.size(); ++plane) {
      uint32_t sum = append(Once, Op::Zero);
      sections_[EachStep].push_back({.op = Op::Add, .out = sum, .a = sum, .b = value[plane]});
      sections_[Finish].push_back({.op = spec_.reduces ? Op::Total : Op::Store, .a = sum, .b = plane});
      sections_[Finish].push_back({.op = Op::Zero, .out = sum});
    }
  }

  static std::vector<uint32_t*> registersOf(Instruction& instruction) {
    switch (instruction.op) {
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Plane:
      return {&instruction.out, &instruction.a, &instruction.b};
    case Op::Store:
    case Op::Total:
      return {&instruction.a};
    case Op::MultiplyExtension:
      return {};
    default:
      return {&instruction.out};
    }
  }

  /// Returns the number of slots. A product in E reads all of its planes before it writes any, so one of
  /// them may take a slot that an earlier one has freed.
  uint32_t assignSlots(KernelListing& listing) const {
    constexpr uint32_t none = ~uint32_t{0};
    std::vector<uint32_t> firstUse(registers_, none), lastUse(registers_), slotOf(registers_, none), unused;
    for (uint32_t place = 0; place < listing.instructions.size(); ++place) {
      for (uint32_t* name : registersOf(listing.instructions[place])) {
        firstUse[*name] = std::min(firstUse[*name], place);
        bool outlivesLoop = firstUse[*name] < listing.firstOfStep && place >= listing.firstOfStep;
        lastUse[*name] = outlivesLoop ? none : place;
      }
    }
    uint32_t slots = 0;
    for (uint32_t place = 0; place < listing.instructions.size(); ++place) {
      // The result comes first, and takes its slot before the operands give theirs up.
      for (uint32_t* name : registersOf(listing.instructions[place])) {
        uint32_t& slot = slotOf[*name];
        if (slot == none) {
          if (unused.empty())
            unused.push_back(slots++);
          slot = unused.back();
          unused.pop_back();
        }
        if (lastUse[*name] == place) {
          unused.push_back(slot);
          lastUse[*name] = none;
        }
        *name = slot;
      }
    }
    return slots;
  }

  const plan::KernelSpec& spec_;
  unsigned degree_;
  /// By node: whether it depends on a lane or a step.
  std::vector<bool> varies_;
  /// By the section that computes it, and then by node.
  std::array<std::vector<Planes>, 2> planes_;
  std::array<std::vector<Instruction>, 3> sections_;
  uint32_t registers_ = 0, zero_ = 0;
};

} // namespace

KernelListing listKernel(const plan::KernelSpec& spec, unsigned degree, unsigned vectorBytes) {
  return KernelLister(spec, degree).finish(vectorBytes);
}

} // namespace spc::codegen
