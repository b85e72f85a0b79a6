#include "compiler/ir/analysis.h"
#include "compiler/plan/protocol/fraction_sums.h"
#include "compiler/plan/protocol/rehearsal.h"

#include <algorithm>

namespace spc::plan {
namespace {

/// Of the numerator, in which each term is one weight times all the other denominators. `degrees` is by
/// table.
mpz_class numeratorDegree(const ir::Circuit& circuit, const std::vector<ir::FractionPart>& parts,
                          const std::vector<uint64_t>& degrees) {
  mpz_class ofDenominators = 0;
  uint64_t ofWeight = 0;
  for (const ir::FractionPart& part : parts) {
    ofDenominators +=
        ir::pointCount(circuit.tables[part.key].axes) * std::max(degrees[part.pole], degrees[part.key]);
    ofWeight = std::max(ofWeight, degrees[part.weight]);
  }
  return ofDenominators + ofWeight;
}

class WalkRehearsal {
public:
  explicit WalkRehearsal(Rehearsal& rehearsal)
      : rehearsal_(rehearsal), circuit_(rehearsal.circuit), forms_(rehearsal.forms), walk_(rehearsal.walk) {}

  void run() {
    start();
    for (const abi::FractionSum& sum : walk_.plan.fractionSums)
      addFractions(sum);
    for (const abi::Wave& wave : walk_.plan.waves)
      addWave(wave);
    for (const abi::Tree& tree : walk_.plan.trees)
      if (tree.isPacked)
        switchToWords(tree);
    settleProducts();
  }

private:
  void message() { rehearsal_.message(); }
  void challenge(const std::string& kind, uint64_t elements, uint64_t bad) {
    rehearsal_.challenge(kind, elements, bad);
  }

  // One false output or assert dooms the transcript. Its error is a polynomial that is not zero, of degree c
  // in the program's challenges and v in the point, so by Schwartz and Zippel it vanishes with chance (c + v)
  // / |E|.
  void start() {
    uint64_t challenges = 0, coordinates = 0, mostCoordinates = 0;
    for (const ir::Definition& table : circuit_.tables)
      if (table.kind == ir::Kind::Challenge)
        challenges += ir::pointCount(table.axes).get_ui();
    for (unsigned bits : rootBits(circuit_, forms_, walk_)) {
      coordinates += bits;
      mostCoordinates = std::max<uint64_t>(mostCoordinates, bits);
    }
    if (challenges != 0)
      challenge("the program's challenges", challenges, challengeDegree(circuit_, forms_));
    if (coordinates != 0)
      challenge("the point for an output or an assert",
                walk_.plan.sharesSteps ? mostCoordinates : coordinates, mostCoordinates);
  }

  void addFractions(const abi::FractionSum& sum) {
    for (unsigned rounds = 0; rounds < sum.bits; ++rounds) {
      for (unsigned round = 0; round < rounds; ++round) {
        message();
        challenge("a sumcheck round", 1, fractionRoundDegree);
      }
      message();
      check(sum.isHidden, sum.isHidden ? productsPerFractionLevel : 0);
      // What the level's four values are off by gives a polynomial of degree 2 in mu and lambda, which is not
      // zero.
      challenge("a level of fractions", 2, 2);
    }
    message();
    check(sum.isHidden, 0);
  }

  void addWave(const abi::Wave& wave) {
    const abi::ArgumentPlan& plan = walk_.plan;
    abi::TableId table = plan.steps[wave.firstStep].table;
    const abi::Tree* tree = table >= forms_.size() ? &plan.trees[table - forms_.size()] : nullptr;
    if (tree != nullptr && !tree->isPacked)
      settleProducts();

    size_t next = wave.firstStep, left = wave.degrees.size();
    auto join = [&](uint64_t unchallenged) {
      uint64_t equations = 0;
      for (; next < wave.endStep && plan.steps[next].degrees.size() == left; ++next)
        equations += walk_.equations[next];
      // The errors of the equations, and of the claim so far, make an affine form in the coefficients that is
      // not zero.
      if (equations > unchallenged)
        challenge("a merge of claims", equations - unchallenged, 1);
    };
    join(1);
    if (plan.steps[wave.firstStep].forwards)
      return;
    for (uint32_t degree : wave.degrees) {
      addRound(degree, tree != nullptr && !tree->isPacked ? tree : nullptr, --left);
      join(0);
    }
    for (uint32_t degree : wave.stackDegrees) {
      message();
      challenge("a sumcheck round", 1, degree);
    }

    uint64_t products = 0;
    for (const std::vector<uint32_t>& stack : wave.stacks) {
      const std::vector<abi::Delivery>& deliveries = plan.steps[stack[0]].deliveries;
      if (std::ranges::count(deliveries, abi::Delivery::Computed) != std::ssize(deliveries))
        message();
      products += walk_.checks[stack[0]].products;
      quadraticEquations_ += plan.sharesSteps ? walk_.checks[stack[0]].values : 0;
    }
    check(wave.isHidden, products);
  }

  /// The last rounds on a tree's committed vector also choose how its rows are combined.
  void addRound(uint32_t degree, const abi::Tree* committed, size_t bit) {
    message();
    if (committed != nullptr && bit < committed->opening.levels[0].rowBits)
      rehearsal_.foldRows(*committed, 0, degree);
    else
      challenge("a sumcheck round", 1, degree);
  }

  // What the equations of the partial sums are off by gives an affine form in the coefficients, which is not
  // zero.
  void switchToWords(const abi::Tree& tree) {
    bool isHidden = walk_.plan.padSize != 0;
    message();
    challenge("a merge of partial sums", forms_.words.base.bits() - 1, 1);
    quadraticEquations_ += isHidden ? 1 : 0;
    for (unsigned bit = tree.committedBits(); bit-- > 0;)
      addRound(abi::packedRoundDegree, &tree, bit);
    message();
    check(isHidden, 0);
  }

  /// A check on hidden values is put off.
  void check(bool isHidden, uint64_t hiddenProducts) {
    if (walk_.plan.sharesSteps && hiddenProducts != 0) {
      ++quadraticEquations_;
      return;
    }
    for (uint64_t product = 0; product < hiddenProducts; ++product)
      proveProduct();
    rehearsal_.constraints += isHidden ? 1 : 0;
  }

  void settleProducts() {
    uint64_t equations = std::exchange(quadraticEquations_, 0);
    if (equations == 0)
      return;
    if (equations > 1)
      challenge("a merge of checks with products", equations - 1, 1);
    for (unsigned bit = 0; bit < ceilLog2(walk_.products); ++bit) {
      message();
      challenge("a sumcheck round", 1, abi::productRoundDegree);
    }
    proveProduct();
  }

  /// It leaves a constraint for the product's identity, and one for its revealed alpha.
  void proveProduct() {
    message();
    challenge("a hidden product", 1, 1);
    message();
    rehearsal_.constraints += 2;
  }

  Rehearsal& rehearsal_;
  const ir::Circuit& circuit_;
  const CircuitForms& forms_;
  const Walk& walk_;
  /// Those that are still to be proved.
  uint64_t quadraticEquations_ = 0;
};

} // namespace

uint64_t challengeDegree(const ir::Circuit& circuit, const CircuitForms& forms) {
  std::vector<uint64_t> degrees;
  for (ir::TableId id = 0; id < circuit.tables.size(); ++id) {
    const std::optional<VertexForm>& form = forms[id].vertex;
    auto operandDegree = [&](uint32_t index) {
      const std::optional<abi::Edge>& edge = form->summand.operands[index].edge;
      return edge ? degrees[edge->table] : 0;
    };
    if (form)
      degrees.push_back(degreeRange(form->combiner, operandDegree).second);
    else
      degrees.push_back(circuit.tables[id].kind == ir::Kind::Challenge ? 1 : 0);
  }
  uint64_t worst = 0;
  for (const ir::Assertion& assertion : circuit.assertions) {
    if (!assertion.proved)
      continue;
    mpz_class degree = numeratorDegree(circuit, assertion.fractions, degrees) + degrees[assertion.difference];
    // Degrees saturate here, and a guess would not be a proof.
    if (degree >= powerOfTwo(62))
      throw ir::CircuitError(assertion.location,
                             "this assert has degree 2^62 or more in the challenges, so it proves nothing");
    worst = std::max<uint64_t>(worst, degree.get_ui());
  }
  return worst;
}

std::vector<unsigned> rootBits(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk) {
  std::vector<unsigned> bits;
  bits.reserve(circuit.outputs.size() + walk.plan.zeros.size());
  for (const ir::Output& output : circuit.outputs)
    bits.push_back(forms[output.table].bits);
  for (abi::TableId zero : walk.plan.zeros)
    bits.push_back(forms[zero].bits);
  return bits;
}

void rehearseWalk(Rehearsal& rehearsal) { WalkRehearsal(rehearsal).run(); }

} // namespace spc::plan
