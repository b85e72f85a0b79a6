#include "runtime/core/tables/scalar_interpreter.h"

#include "runtime/abi/scalar_listing.h"
#include "runtime/core/tables/wide_integers.h"

#include <algorithm>
#include <span>

// A node is computed when it is needed, so the arm of a Select that is not chosen costs nothing and cannot
// fault. Its value is then kept until one of its free variables changes. Expressions can be thousands of
// nodes deep and this runs on any thread, so the path to the current node is a vector and not the stack.
namespace spc {
namespace {

class ScalarInterpreter {
public:
  ScalarInterpreter(const abi::Frame* frame, const int64_t* parameters, abi::ScalarListing listing,
                    const abi::ScalarStep* steps)
      : frame_(frame), parameters_(parameters), steps_(steps), listing_(std::move(listing)),
        setAt_(listing_.nodes.size(), never) {
    for (const Node& node : listing_.nodes)
      if (node.kind == Kind::Parameter)
        listing_.limbs[node.firstLimb] = parameters[node.parameter];
  }

  /// Returns 0 or a fault.
  uint64_t writeEntry(uint64_t assignment, void* out) {
    assignment_ = assignment;
    bool isPadding = false;
    for (const Digit& variable : listing_.variables) {
      assign(variable.node, assignment & lowMask(variable.bits));
      isPadding = isPadding || !isInside(variable);
      assignment >>= variable.bits;
    }
    if (isPadding) {
      std::memset(out, listing_.value ? 0 : -1, listing_.entryBytes);
      return 0;
    }
    if (!listing_.value)
      return writePosition(out);
    uint64_t fault = compute(*listing_.value);
    std::memcpy(out, valueOf(*listing_.value).data(), listing_.entryBytes);
    return fault;
  }

private:
  using Node = abi::ScalarListing::Node;
  using Kind = abi::ScalarListing::Kind;
  using Digit = abi::ScalarListing::Digit;
  static constexpr uint64_t never = 0;

  struct Visit {
    uint32_t node = 0;
    bool hasBegun = false;
  };

  std::span<uint64_t> valueOf(uint32_t id) {
    return {&listing_.limbs[listing_.nodes[id].firstLimb], listing_.nodes[id].limbCount};
  }

  static bool isZero(std::span<const uint64_t> limbs) {
    return std::ranges::all_of(limbs, std::logical_not{});
  }

  bool isInside(const Digit& digit) {
    std::span<uint64_t> index = valueOf(digit.node);
    return index[0] < static_cast<uint64_t>(parameters_[digit.size]) && isZero(index.subspan(1));
  }

  void assign(uint32_t variable, uint64_t position) {
    if (std::exchange(valueOf(variable)[0], position) != position)
      setAt_[variable] = ++clock_;
  }

  bool isKnown(uint32_t id) const {
    const Node& node = listing_.nodes[id];
    auto isOlder = [&](uint32_t variable) { return setAt_[variable] < setAt_[id]; };
    bool isGiven = node.kind == Kind::Constant || node.kind == Kind::Parameter || node.kind == Kind::Variable;
    return isGiven || (setAt_[id] != never && std::ranges::all_of(node.freeVariables, isOlder));
  }

  /// Whether the node is known. If not, it becomes the next to compute.
  bool demand(uint32_t id) {
    if (isKnown(id))
      return true;
    path_.push_back({id});
    return false;
  }

  uint64_t writePosition(void* out) {
    uint64_t packed = 0;
    unsigned shift = 0;
    for (const Digit& digit : listing_.position) {
      if (uint64_t fault = compute(digit.node))
        return fault;
      packed |= isInside(digit) ? valueOf(digit.node)[0] << shift : ~uint64_t{0};
      shift += digit.bits;
    }
    std::memcpy(out, &packed, sizeof packed);
    return 0;
  }

  uint64_t compute(uint32_t root) {
    for (demand(root); !path_.empty() && fault_ == 0;) {
      uint32_t id = path_.back().node;
      Kind kind = listing_.nodes[id].kind;
      if (kind == Kind::Reduction || kind == Kind::Join ? advanceReduction(id)
          : kind == Kind::Select                        ? advanceSelect(id)
                                                        : advanceStep(id)) {
        setAt_[id] = ++clock_;
        path_.pop_back();
      }
    }
    return fault_;
  }

  // Each of the next three returns whether its node is done, and is called again until it is.

  bool advanceStep(uint32_t id) {
    const std::vector<uint32_t>& operands = listing_.nodes[id].operands;
    if (!std::ranges::all_of(operands, [&](uint32_t operand) { return demand(operand); }))
      return false;
    callStep(id, operands);
    return true;
  }

  bool advanceSelect(uint32_t id) {
    const std::vector<uint32_t>& operands = listing_.nodes[id].operands;
    if (!demand(operands[0]))
      return false;
    uint32_t arm = operands[isZero(valueOf(operands[0])) ? 2 : 1];
    if (!demand(arm))
      return false;
    copy(arm, id);
    return true;
  }

  // An enclosing reduction may bind the same variables, so they get their values back at the end.
  bool advanceReduction(uint32_t id) {
    std::span<const uint32_t> operands = listing_.nodes[id].operands;
    size_t termOperands = listing_.nodes[id].kind == Kind::Join ? 2 : 1;
    std::span<const uint32_t> variables = operands.subspan(1, operands.size() - 1 - termOperands),
                              term = operands.last(termOperands);
    if (!std::exchange(path_.back().hasBegun, true)) {
      copy(operands.front(), id);
      for (uint32_t variable : variables) {
        outerPositions_.push_back(valueOf(variable)[0]);
        assign(variable, 0);
      }
    }
    if (!demand(term.front()) || !demand(term.back()))
      return false;
    if (termOperands == 2)
      addShifted(valueOf(id), valueOf(term[0]), valueOf(term[1])[0]);
    else
      callStep(id, std::array{id, term[0]});
    if (moveToNextTerm(variables))
      return false;
    for (size_t i = variables.size(); i-- > 0; outerPositions_.pop_back())
      assign(variables[i], outerPositions_.back());
    return true;
  }

  /// The last variable moves fastest. False after the last term.
  bool moveToNextTerm(std::span<const uint32_t> variables) {
    for (size_t i = variables.size(); i-- > 0;) {
      uint64_t next = valueOf(variables[i])[0] + 1;
      bool wraps = next == static_cast<uint64_t>(parameters_[listing_.nodes[variables[i]].parameter]);
      assign(variables[i], wraps ? 0 : next);
      if (!wraps)
        return true;
    }
    return false;
  }

  void callStep(uint32_t id, std::span<const uint32_t> operands) {
    const Node& node = listing_.nodes[id];
    if (node.kind == Kind::Digit)
      return takeDigit(valueOf(operands[0]), valueOf(operands[1])[0], valueOf(operands[2]), valueOf(id));
    if (node.wideOp != abi::ScalarListing::WideOp::None)
      return callWide(id, operands);
    arguments_.clear();
    for (uint32_t operand : operands)
      arguments_.push_back(valueOf(operand).data());
    fault_ = steps_[node.step](frame_, parameters_ + node.parameter, assignment_, arguments_.data(),
                               valueOf(id).data());
  }

  void callWide(uint32_t id, std::span<const uint32_t> operands) {
    std::array<WideInteger, 3> integers;
    std::ranges::transform(operands, integers.begin(), [&](uint32_t operand) { return valueOf(operand); });
    abi::HintFault fault =
        applyWide(listing_.nodes[id].wideOp, std::span(integers).first(operands.size()), valueOf(id));
    if (fault != abi::HintFault::None)
      fault_ = assignment_ << abi::hintFaultBits | static_cast<uint64_t>(fault);
  }

  /// Extends the sign of an integer, or cuts it short. Elements all have one length.
  void copy(uint32_t from, uint32_t to) {
    std::span<uint64_t> source = valueOf(from), target = valueOf(to);
    uint64_t sign = static_cast<int64_t>(source.back()) < 0 ? ~uint64_t{0} : 0;
    for (size_t limb = 0; limb < target.size(); ++limb)
      target[limb] = limb < source.size() ? source[limb] : sign;
  }

  const abi::Frame* frame_;
  const int64_t* parameters_;
  const abi::ScalarStep* steps_;
  abi::ScalarListing listing_;
  /// By node: the time on `clock_` when its value was last set.
  std::vector<uint64_t> setAt_;
  uint64_t clock_ = never, assignment_ = 0, fault_ = 0;
  std::vector<Visit> path_;
  std::vector<uint64_t> outerPositions_;
  std::vector<const uint64_t*> arguments_;
};

} // namespace

uint64_t interpretScalar(const abi::Frame* frame, const int64_t* parameters, uint64_t begin, uint64_t end,
                         void* out, const abi::Blob* listing, const abi::ScalarStep* steps) {
  auto decoded = abi::deserialise<abi::ScalarListing>({listing->data, listing->size});
  size_t entryBytes = decoded.entryBytes;
  ScalarInterpreter interpreter(frame, parameters, std::move(decoded), steps);
  for (uint64_t assignment = begin; assignment < end; ++assignment)
    if (uint64_t fault = interpreter.writeEntry(assignment, static_cast<uint8_t*>(out) +
                                                                (assignment - begin) * entryBytes))
      return fault;
  return 0;
}

} // namespace spc
