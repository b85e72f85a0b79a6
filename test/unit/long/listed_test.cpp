// Listed functions against compiled ones, and both against the reference evaluator.
#include "compiler/passes/pipeline.h"
#include "runtime/core/evaluation/evaluate.h"
#include "test/support/jit/jit.h"
#include "test/support/random/seeds.h"
#include "test/unit/long/agreement.h"

#include <gmock/gmock.h>

namespace spc::test {
namespace {

using codegen::Listed;

void expectListedProverRight(const std::string& source) {
  SCOPED_TRACE(source);
  ir::Circuit circuit = elaborateSource(source);
  expectRightProof(circuit, randomInputs(circuit, 1), Listed::All, Listed::PastTheBudget);
}

TEST(ListedFunctions, ProveAndVerifyRandomPrograms) {
  forRandomPrograms(12, [](const ir::Circuit& circuit, uint64_t seed) {
    bool listsProver = seed % 3 != 0;
    expectRightProof(circuit, randomInputs(circuit, seed), listsProver ? Listed::All : Listed::None,
                     listsProver ? Listed::None : Listed::All);
  });
}

// Steps, fixed parts, several blocks with a tail, and mixed products, in each kind of arithmetic.
TEST(ListedFunctions, ServeEveryKindOfKernelAndField) {
  for (const char* field : {"goldilocks", "koalabear", "bn254", "binary(16)", "prime(3)"})
    expectListedProverRight(std::string("field ") + field + R"(;
        input a[37, 21]; input b[21, 300]; input s; input long[700];
        vertex product[i: 37, j: 300] = sum(k: 21) a[i, k] * b[k, j];
        vertex scaled = sum(i: 700) ((s * s + 2) * long[i] * long[699 - i] - (1 - long[i]) + s);
        vertex rows[i: 37] = sum(j: 300) product[i, j]^2 * (s - long[j]);
        output scaled; output rows;)");
}

TEST(ListedFunctions, KeepMoreValuesThanFitOnTheStack) {
  expectListedProverRight(R"(input a[40];
      fn nested(v) { var x = v; for c in 0..900 { x = (v + c) * v - x; } return x; }
      output y = [nested(a[i]) for i: 40];)");
}

TEST(ListedFunctions, ComputeHintsWithLoopsBranchesAndSearches) {
  expectListedProverRight(R"(field bn254; witness a[5, 3]; input wire[7]: 5;
      hint running[i: 7] = if i == 0 then 1 else running[i - 1] * 2 + a[wire[i], i % 3];
      hint nested[i: 5, j: 3] = sum(k: 3, l: 5) (int(a[l, k]) % (j + 2)) * prod(m: 2) (signed(a[i, m]) - l);
      hint guarded[i: 5] = if i % 2 == 0 then -i else div(int(a[i, 0]), i % 2 * 2^70) + count(a, a[i, 1]);
      hint inverses[i: 5] = inv(a[i, 2]) + prod(k: 3) a[i, k] + find(a, a[i, 0]);
      output running; output nested; output guarded; output inverses;)");
}

TEST(ListedFunctions, ReportAHintsFaultEvenInAPartThatFoldsAway) {
  for (auto [body, fault] : {std::pair{"div(12, int(a[i]))", "h[2] divides by zero"},
                             {"a[i] + div(0, int(a[i]))", "h[2] divides by zero"},
                             {"[1, 2, 3, 4][int(a[i])] > 0", "h[1] reads outside a table"}}) {
    ir::Circuit circuit =
        elaborateSource(std::string("witness a[4]; hint h[i: 4] = ") + body + "; output h;");
    LoadedProgram loaded(plan::planArgument(passes::lowerForArgument(circuit, {}), {}),
                         {.listed = Listed::All});
    Progress progress;
    EXPECT_THAT([&] { evaluate(loaded.program(), loaded.inputs({{"a", {3, 4, 0, 0}}}), progress); },
                testing::ThrowsMessage<UserError>(testing::HasSubstr(fault)));
    expectRightProof(circuit, {{"a", {3, 1, 2, 1}}}, Listed::All, Listed::None);
  }
}

// A hint's result is reduced modulo the prime, which a wrong limb anywhere would change.
TEST(WideIntegers, AgreeWithGmpAtTheEndsOfTheirRanges) {
  ir::Circuit circuit = elaborateSource(R"(field bn254; witness x[9];
      fn big(i, power) = signed(x[i])^power - (i == 0);
      fn odd(i, power) = 2 * big(i, power) + 1;
      hint products[i: 9, j: 9] = big(i, 15) * big(j, 1) + big(i, 2) * big(j, 1);
      hint quotients[i: 9, j: 9] = div(big(i, 15), odd(j, 7)) + 3 * div(big(i, 1), odd(j, 3));
      hint remainders[i: 9, j: 9] = big(i, 15) % odd(j, 7) + 3 * (big(i, 1) % odd(j, 1));
      hint constants[i: 9] = div(big(i, 7), 2^700) + 3 * (big(i, 7) % 2^64) + 5 * div(big(i, 7), -(2^64)) + 7 * (big(i, 7) % 10);
      hint shifts[i: 9, j: 9] = (big(i, 7) << 255 * j) + (big(i, 15) >> 511 * j);
      hint least[i: 9, j: 2] = div(-(2^4031) + i, 2 * j - 1) + (2^4031 - 1 - i) % (2^2048 * (2 * j - 1));
      output products; output quotients; output remainders; output constants; output shifts; output least;)");
  mpz_class prime = circuit.field.size(), limb = mpz_class(1) << 64;
  InputEntries inputs = {{"x", {0, 0, 1, prime - 1, prime / 2, prime / 2 + 1, limb, prime - limb, limb - 1}}};
  for (Listed listed : {Listed::All, Listed::None})
    expectRightProof(circuit, inputs, listed, listed);
}

} // namespace
} // namespace spc::test
