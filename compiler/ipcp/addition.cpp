#include "compiler/ipcp/addition.h"

// The position is a sum of terms, each a weight times one variable of the wired table. The source's variables
// are the position's digits, the last one lowest. A term changes no digit whose place value divides its
// weight, so it is added just before the first digit that it does change. The carry then stays small.
namespace spc::ipcp {
namespace {

/// The verifier keeps an element for each value that the carry and the flags can have.
constexpr uint64_t mostCarries = uint64_t{1} << 16;
/// So that no carry overflows 64 bits.
constexpr unsigned mostSumBits = 62;

struct Term {
  Addition::Step step;
  mpz_class weight;
  uint64_t values = 0;
};

/// Within each index, the lowest bit comes first.
std::vector<Term> termsOf(const Plan& plan, const Layout& layout, const AffinePosition& position) {
  std::vector<Term> terms;
  size_t variable = layout.sets.size();
  uint64_t nextFlag = 1;
  for (size_t axis = layout.extents.size(); axis-- > 0;) {
    // A dummy variable has no coefficient.
    mpz_class coefficient = axis < position.coefficients.size() ? position.coefficients[axis] : 0;
    uint64_t extent = layout.extents[axis], padded = layout.padded[axis];
    uint64_t flag = extent == padded ? 0 : std::exchange(nextFlag, 2 * nextFlag);
    for (uint64_t place = 1; place < padded; place *= terms.back().values) {
      uint64_t values = plan.sets[layout.sets[--variable]].size();
      terms.push_back({{.adds = true,
                        .variable = static_cast<uint32_t>(variable),
                        .flag = values == 1 ? 0 : flag,
                        .extentBit = (extent & place) != 0,
                        .isHighest = place * values == padded},
                       coefficient * place,
                       values});
    }
  }
  return terms;
}

/// Bounds the number of values that the carry and the flags can have together.
class CarryCount {
public:
  void add(const Term& term) {
    span_ += abs(term.weight) * (term.values - 1);
    count_ *= term.values;
    flags_ = term.step.isHighest ? flags_ & ~term.step.flag : flags_ | term.step.flag;
    settle();
  }

  void divide(uint64_t radix) {
    span_ = (span_ + radix - 1) / radix;
    settle();
  }

  bool staysSmall = true;

private:
  void settle() {
    count_ = std::min(count_, mpz_class((span_ + 1) << std::popcount(flags_)));
    staysSmall = staysSmall && count_ <= mostCarries;
  }

  mpz_class span_ = 0, count_ = 1;
  uint64_t flags_ = 0;
};

} // namespace

std::optional<Addition> additionOf(const Graph& graph, const VertexPlan& vertex) {
  const std::optional<AffinePosition>& position = graph.positions[vertex.source];
  if (!position)
    return std::nullopt;
  std::vector<Term> waiting = termsOf(graph.plan, vertex.layout, *position);
  mpz_class largestSum = abs(position->constant);
  for (const Term& term : waiting)
    largestSum += abs(term.weight) * (term.values - 1);
  if (largestSum >= powerOfTwo(mostSumBits))
    return std::nullopt;

  Addition addition{.constant = position->constant.get_si(), .wraps = position->wraps};
  CarryCount carries;
  auto add = [&](const Term& term) {
    addition.steps.push_back(term.step);
    addition.steps.back().weight = term.weight.get_si();
    carries.add(term);
  };
  for (uint32_t digit = vertex.variables.size(); digit-- > 0;) {
    uint64_t radix = graph.plan.sets[vertex.variables[digit].set].size();
    std::vector<Term> later;
    for (const Term& term : waiting) {
      if (term.weight % radix != 0)
        add(term);
      else
        later.push_back({term.step, term.weight / radix, term.values});
    }
    waiting = std::move(later);
    addition.steps.push_back({.variable = digit});
    carries.divide(radix);
  }
  for (const Term& term : waiting)
    add(term);
  return carries.staysSmall ? std::optional(addition) : std::nullopt;
}

} // namespace spc::ipcp
