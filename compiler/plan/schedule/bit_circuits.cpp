#include "compiler/plan/schedule/bit_circuits.h"

#include <algorithm>

namespace spc::plan {
namespace {

using BitOp = abi::BitCircuit::Op;

/// Makes each node once, and drops neutral operands.
class BitCircuitBuilder {
public:
  static constexpr uint32_t zero = 0, one = 1;

  BitCircuitBuilder(const abi::Summand& summand, unsigned wordBytes)
      : summand_(summand), wordBytes_(wordBytes) {}

  uint32_t leaf(const Combiner::Node& node) {
    if (node.op == Combiner::Op::Operand)
      return append(BitOp::Operand, node.a, 0);
    return summand_.constants[size_t{node.a} * wordBytes_] != 0 ? one : zero;
  }

  uint32_t add(uint32_t a, uint32_t b) {
    auto [low, high] = std::minmax(a, b);
    return low == zero ? high : low == high ? zero : append(BitOp::Xor, low, high);
  }

  /// A square is kept, as its factor stands for a polynomial.
  uint32_t multiply(uint32_t a, uint32_t b) {
    auto [low, high] = std::minmax(a, b);
    return low == zero ? zero : low == one ? high : append(BitOp::And, low, high);
  }

  /// With just the nodes that the results need.
  abi::BitCircuit finish(std::vector<uint32_t> results) const {
    auto readsNodes = [](const auto& node) { return node.op == BitOp::Xor || node.op == BitOp::And; };
    std::vector<bool> isNeeded(nodes_.size());
    for (uint32_t result : results)
      isNeeded[result] = true;
    for (size_t id = nodes_.size(); id-- > 0;)
      if (isNeeded[id] && readsNodes(nodes_[id]))
        isNeeded[nodes_[id].a] = isNeeded[nodes_[id].b] = true;
    abi::BitCircuit circuit;
    std::vector<uint32_t> renumbered;
    for (const abi::BitCircuit::Node& node : nodes_) {
      renumbered.push_back(circuit.nodes.size());
      if (isNeeded[renumbered.size() - 1])
        circuit.nodes.push_back(
            readsNodes(node) ? abi::BitCircuit::Node{node.op, renumbered[node.a], renumbered[node.b]} : node);
    }
    for (uint32_t& result : results)
      result = renumbered[result];
    circuit.results = std::move(results);
    return circuit;
  }

private:
  uint32_t append(BitOp op, uint32_t a, uint32_t b) {
    auto [entry, isNew] = known_.try_emplace({op, a, b}, nodes_.size());
    if (isNew)
      nodes_.push_back({op, a, b});
    return entry->second;
  }

  const abi::Summand& summand_;
  unsigned wordBytes_;
  std::vector<abi::BitCircuit::Node> nodes_ = {{BitOp::Zero}, {BitOp::One}};
  std::map<std::tuple<BitOp, uint32_t, uint32_t>, uint32_t> known_;
};

/// C + A_1 B_1 + A_2 B_2 + ..., in the operands that vary with the grid's bits.
struct QuadraticForm {
  uint32_t linear = BitCircuitBuilder::zero;
  /// By B: the sum of its A.
  std::map<uint32_t, uint32_t> products;
  bool varies = false;
};

/// abi::BitRoundsPlan::factors, unless the combiner has a higher degree in the operands that have a bit of
/// `grid`.
std::optional<abi::BitCircuit> factorsOn(uint64_t grid, const Combiner& combiner, const abi::Summand& summand,
                                         unsigned wordBytes) {
  BitCircuitBuilder build(summand, wordBytes);
  std::vector<QuadraticForm> forms;
  for (const Combiner::Node& node : combiner.nodes) {
    if (node.isLeaf()) {
      forms.push_back(
          {.linear = build.leaf(node),
           .varies = node.op == Combiner::Op::Operand && (summand.operands[node.a].mask & grid) != 0});
      continue;
    }
    bool isSwapped = !forms[node.a].varies;
    QuadraticForm form = forms[isSwapped ? node.b : node.a];
    const QuadraticForm& other = forms[isSwapped ? node.a : node.b];
    if (node.op != Combiner::Op::Multiply) {
      form.linear = build.add(form.linear, other.linear);
      for (auto [right, left] : other.products)
        form.products[right] = build.add(form.products[right], left);
    } else if (!other.varies) {
      form.linear = build.multiply(form.linear, other.linear);
      for (auto& [right, left] : form.products)
        left = build.multiply(left, other.linear);
    } else if (form.products.empty() && other.products.empty()) {
      form.products[other.linear] = std::exchange(form.linear, BitCircuitBuilder::zero);
    } else {
      return std::nullopt;
    }
    forms.push_back(std::move(form));
  }
  std::vector<uint32_t> results = {forms.back().linear};
  for (auto [right, left] : forms.back().products)
    results.insert(results.end(), {left, right});
  if (results.size() == 1)
    results.insert(results.end(), 2, BitCircuitBuilder::zero);
  return build.finish(std::move(results));
}

/// In nanoseconds, for a step with 2^bits points whose first `rounds` rounds run on packed bits, and which
/// then has so many tables over E.
double timeOfRounds(int bits, int rounds, size_t factors, size_t tables) {
  constexpr double eachCell = 250, eachLine = 5, eachFactorOfLine = 1, eachEntry = 4, eachTableOfEntry = 7;
  constexpr int lineBits = 9;
  double lines = std::exp2(bits - rounds - lineBits);
  return std::pow(3, rounds) *
             (eachCell + lines * (eachLine + eachFactorOfLine * static_cast<double>(factors))) +
         std::exp2(bits - rounds) * (eachEntry + eachTableOfEntry * static_cast<double>(tables));
}

/// abi::BitRoundsPlan::kernel.
KernelSpec productKernel(uint32_t factors, bool hasWeights) {
  using Op = Combiner::Op;
  KernelSpec spec{.arguments = {factors + (hasWeights ? 1 : 0), {.isExtension = true}}, .reduces = true};
  Combiner& combiner = spec.combiner;
  std::optional<uint32_t> sum;
  for (uint32_t factor = 0; factor < factors; factor += 2) {
    uint32_t left = combiner.append(Op::Operand, factor), right = combiner.append(Op::Operand, factor + 1);
    uint32_t product = combiner.append(Op::Multiply, left, right);
    sum = sum ? combiner.append(Op::Add, *sum, product) : product;
  }
  if (sum && hasWeights)
    combiner.append(Op::Multiply, *sum, combiner.append(Op::Operand, factors));
  return spec;
}

} // namespace

abi::BitCircuit bitCircuitOf(const Combiner& combiner, const abi::Summand& summand, unsigned wordBytes) {
  BitCircuitBuilder build(summand, wordBytes);
  std::vector<uint32_t> ids;
  ids.reserve(combiner.nodes.size());
  for (const Combiner::Node& node : combiner.nodes)
    ids.push_back(node.isLeaf()                       ? build.leaf(node)
                  : node.op == Combiner::Op::Multiply ? build.multiply(ids[node.a], ids[node.b])
                                                      : build.add(ids[node.a], ids[node.b]));
  return build.finish({ids.back()});
}

abi::BitRoundsPlan planBitRounds(const abi::Step& step, const Combiner& combiner, unsigned wordBytes,
                                 const Tuning& tuning, FunctionSet& functions) {
  // Below the grid there must be a whole line of bits, and a larger grid than this never pays. Operands on so
  // few bits cost little to write out.
  constexpr int leastLowerBits = 9, largestGrid = 10, shortOperandBits = 11;
  const std::vector<abi::Operand>& operands = step.summand.operands;
  if (step.isWeighted || std::ranges::any_of(operands, [&](const abi::Operand& operand) {
        return operand.isExtension || (operand.mask & ~step.roundMask) != 0;
      }))
    return {};
  int bits = std::popcount(step.roundMask),
      mostRounds = std::min({tuning.mostBitRounds, largestGrid, bits - leastLowerBits});
  // By the number of rounds, less one.
  std::vector<abi::BitCircuit> forms;
  while (std::ssize(forms) < std::max(mostRounds, bits - shortOperandBits)) {
    uint64_t grid = step.roundMask & ~lowestBits(step.roundMask, bits - forms.size() - 1);
    std::optional<abi::BitCircuit> factors = factorsOn(grid, combiner, step.summand, wordBytes);
    if (!factors)
      break;
    forms.push_back(std::move(*factors));
  }

  abi::BitRoundsPlan best;
  double leastTime = HUGE_VAL;
  for (int rounds = 1; rounds <= std::min<int>(mostRounds, static_cast<int>(forms.size())); ++rounds) {
    // Going on with the factors takes one more pass over the operands.
    constexpr int leastFurtherRounds = 2;
    int longest = std::min<int>(static_cast<int>(forms.size()), bits - shortOperandBits);
    bool goesOn =
        longest >= rounds + leastFurtherRounds && forms[longest - 1].results.size() <= operands.size() + 1;
    int factored = goesOn ? longest : rounds;
    size_t factors = forms[factored - 1].results.size() - 1;
    if (double time = timeOfRounds(bits, rounds, factors, goesOn ? factors : operands.size());
        time < leastTime) {
      leastTime = time;
      best = {static_cast<uint8_t>(rounds), static_cast<uint8_t>(factored), forms[factored - 1]};
    }
  }
  if (best.factoredRounds > best.rounds)
    best.kernel = functions.add(productKernel(best.factors.results.size() - 1, step.hasWeights()),
                                Caller::ProverOnly, std::exp2(bits - best.rounds + 1));
  return best;
}

} // namespace spc::plan
