#include "compiler/plan/schedule/fraction_kernels.h"

#include "compiler/plan/forms/vertex_form.h"

namespace spc::plan {
namespace {

/// Lets a kernel's combiner be written as a formula in x(0), x(1), ...
class KernelFormulas {
public:
  struct Term {
    Combiner* combiner;
    uint32_t node;

    Term with(Combiner::Op op, Term other) const {
      return {combiner, combiner->append(op, node, other.node)};
    }
    Term operator+(Term other) const { return with(Combiner::Op::Add, other); }
    Term operator-(Term other) const { return with(Combiner::Op::Subtract, other); }
    Term operator*(Term other) const { return with(Combiner::Op::Multiply, other); }
  };
  using Arguments = std::vector<KernelSpec::Argument>;

  KernelFormulas(FunctionSet& functions, double points) : functions_(functions), points_(points) {
    for (uint32_t index = 0; index < mostArguments; ++index)
      nodes_.append(Combiner::Op::Operand, index);
  }

  Term operator()(uint32_t index) { return {&nodes_, index}; }

  abi::FunctionId map(Term formula, Arguments arguments) { return add(formula, std::move(arguments), false); }

  /// The sum of the formula times one more argument, over E.
  abi::FunctionId weightedSum(Term formula, Arguments arguments) {
    Term weight = (*this)(arguments.size());
    arguments.push_back({.isExtension = true});
    return add(formula * weight, std::move(arguments), true);
  }

private:
  static constexpr uint32_t mostArguments = 9;

  abi::FunctionId add(Term formula, Arguments arguments, bool reduces) {
    KernelSpec spec{
        .combiner = extract(nodes_, formula.node), .arguments = std::move(arguments), .reduces = reduces};
    return functions_.add(std::move(spec), Caller::ProverOnly, points_);
  }

  FunctionSet& functions_;
  double points_;
  Combiner nodes_;
};

abi::KeyKernels planKeyKernels(KernelFormulas x, bool isExtension) {
  const KernelSpec::Argument key{.isExtension = isExtension}, inBase{.access = KernelSpec::Access::Fixed},
      inExtension{.isExtension = true, .access = KernelSpec::Access::Fixed};
  KernelFormulas::Term sum = x(0) + x(1), product = x(0) * x(1);
  return {.numerator = x.map(x(3) - x(2) * sum, {key, key, inBase, inExtension}),
          .denominator = x.map(x(3) - x(2) * sum + product, {key, key, inExtension, inExtension}),
          .sum = x.weightedSum(sum, {key, key}),
          .product = x.weightedSum(product, {key, key}),
          .productSlope = x.weightedSum((x(0) - x(2)) * (x(1) - x(3)), {key, key, key, key})};
}

} // namespace

abi::FractionKernels planFractionKernels(const std::vector<abi::FractionSum>& sums, FunctionSet& functions) {
  double leaves = 0, plainLeaves = 0;
  for (const abi::FractionSum& sum : sums) {
    leaves += std::exp2(sum.bits);
    for (const abi::FractionSum::Part& part : sum.parts)
      if (sum.operands[part.weight].bits() == 0 && sum.bitsOf(part) > sum.laneBits + abi::plainGroupBits)
        plainLeaves += std::exp2(sum.bitsOf(part));
  }
  KernelFormulas x(functions, leaves);
  const KernelFormulas::Arguments onePair(4, {.isExtension = true}), twoPairs(8, {.isExtension = true});
  KernelFormulas::Term numerator = x(0) * x(3) + x(2) * x(1);
  abi::FractionKernels kernels{.numerator = x.map(numerator, onePair),
                               .weighted = x.weightedSum(numerator, onePair),
                               .weightedSlope = x.weightedSum(
                                   (x(0) - x(4)) * (x(3) - x(7)) + (x(2) - x(6)) * (x(1) - x(5)), twoPairs)};
  if (plainLeaves != 0)
    kernels.keys = {planKeyKernels({functions, plainLeaves}, false),
                    planKeyKernels({functions, plainLeaves}, true)};
  return kernels;
}

} // namespace spc::plan
