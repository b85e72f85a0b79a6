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
    for (size_t index = 0; index < walk_.plan.steps.size(); ++index)
      step(index);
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
      challenge("the point for an output or an assert", coordinates, mostCoordinates);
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

  void step(size_t index) {
    const abi::Step& step = walk_.plan.steps[index];
    // The claims' errors make an affine form in the coefficients that is not zero.
    if (walk_.claims[index] > 1)
      challenge("a merge of claims", walk_.claims[index] - 1, 1);
    if (step.forwards)
      return;

    // The last rounds on a tree also choose how its rows are combined.
    const abi::Tree* tree =
        step.table >= forms_.size() ? &walk_.plan.trees[step.table - forms_.size()] : nullptr;
    for (size_t left = step.degrees.size(); uint32_t degree : step.degrees) {
      message();
      if (tree != nullptr && left-- <= tree->opening.levels[0].rowBits)
        rehearsal_.foldRows(*tree, 0, degree);
      else
        challenge("a sumcheck round", 1, degree);
    }
    if (std::ranges::count(step.deliveries, abi::Delivery::Computed) != std::ssize(step.deliveries))
      message();
    check(step.isHidden, walk_.hiddenProducts[index]);
  }

  void check(bool isHidden, uint64_t hiddenProducts) {
    for (uint64_t product = 0; product < hiddenProducts; ++product) {
      message();
      challenge("a hidden product", 1, 1);
      message();
    }
    // A check on hidden values is put off, as is each product's identity and its revealed alpha.
    rehearsal_.constraints += (isHidden ? 1 : 0) + 2 * hiddenProducts;
  }

  Rehearsal& rehearsal_;
  const ir::Circuit& circuit_;
  const CircuitForms& forms_;
  const Walk& walk_;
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
