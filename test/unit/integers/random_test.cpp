// Typed programs against GMP's integers: as they are elaborated, under each way of lowering them, and proved.
#include "compiler/integers/lower.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/checker.h"
#include "compiler/ir/evaluator.h"
#include "compiler/ir/wide.h"
#include "compiler/passes/editor.h"
#include "compiler/passes/pipeline.h"
#include "runtime/abi/limbs.h"
#include "runtime/argument/prover/prove.h"
#include "runtime/argument/verifier/verify.h"
#include "test/support/jit/jit.h"
#include "test/support/random/seeds.h"
#include "test/support/random/typed_program.h"

#include <algorithm>

namespace spc::test {
namespace {

using Tables = TypedProgram::Tables;

struct Setting {
  const char* field;
  unsigned bits;
};
/// The widths reach up to what each field holds.
constexpr Setting settings[] = {{"goldilocks", 32}, {"koalabear", 15}, {"bn254", 100},
                                {"goldilocks", 62}, {"koalabear", 30}, {"prime(1021)", 5}};
/// And these far beyond.
constexpr Setting wideSettings[] = {{"goldilocks", 70},  {"koalabear", 40}, {"bn254", 300},
                                    {"goldilocks", 200}, {"babybear", 90},  {"prime(2^61 - 2^21 + 1)", 130}};

Tables withLimbs(const ir::Circuit& circuit, Tables inputs) {
  for (const ir::Definition& table : circuit.tables)
    if (ir::isSupplied(table) && table.wideType)
      for (const mpz_class& entry : std::exchange(inputs.at(table.name), {}))
        for (uint64_t place = 0; place < table.axes.back().size; ++place)
          inputs.at(table.name)
              .emplace_back(((entry - table.wideType->low) >> place * abi::limbBitsOf(circuit.field)) &
                            table.range->high);
  return inputs;
}

std::vector<mpz_class> integersOf(const abi::BaseField& field, const std::vector<mpz_class>& spellings,
                                  const ir::Range& type) {
  std::vector<mpz_class> integers;
  uint64_t limbs = ir::fits(field, type) ? 0 : ir::limbAxis(field, type.size()).size;
  for (size_t at = 0; at < spellings.size(); ++at) {
    if (limbs == 0 || at % limbs == 0)
      integers.push_back(limbs == 0 ? ir::lifted(field, spellings[at], type) : type.low);
    if (limbs != 0)
      integers.back() += spellings[at] << at % limbs * abi::limbBitsOf(field);
  }
  return integers;
}

ir::Circuit loweredWith(const ir::Circuit& circuit, const integers::Options& options) {
  passes::Editor editor(circuit);
  integers::lower(editor.circuit, options);
  return editor.finish();
}

/// The checks of the prover and the equations of the proof must each find a false statement alone.
std::optional<Tables> outputsOf(const ir::Circuit& circuit, Tables inputs) {
  EXPECT_EQ(ir::whyMalformed(circuit), std::nullopt);
  inputs = withLimbs(circuit, std::move(inputs));
  for (const ir::Definition& table : circuit.tables)
    if (table.kind == ir::Kind::Witness)
      for (mpz_class& entry : inputs.at(table.name))
        entry = circuit.field.fromInteger(entry);
  bool isChecked = true, isProved = true;
  ir::Evaluation values;
  // In a small field, one draw of the challenges can be lucky.
  for (unsigned long seed = 1; seed <= (circuit.field.bits() < 30 ? 4 : 1); ++seed) {
    values = ir::evaluate(circuit, inputs, seed);
    for (size_t at = 0; at < values.holds.size(); ++at) {
      isChecked = isChecked && (values.holds[at] || !circuit.assertions[at].checked);
      isProved = isProved && (values.holds[at] || !circuit.assertions[at].proved);
    }
  }
  EXPECT_EQ(isChecked, isProved);
  if (!isProved)
    return std::nullopt;
  for (size_t id = 0; id < circuit.tables.size(); ++id)
    if (const std::optional<ir::Range>& range = circuit.tables[id].range)
      for (const mpz_class& entry : values.tables[id])
        EXPECT_LT(circuit.field.fromInteger(entry - range->low), range->size()) << circuit.tables[id].name;
  Tables outputs;
  for (size_t at = 0; at < circuit.outputs.size(); ++at)
    outputs[circuit.outputs[at].name] =
        integersOf(circuit.field, values.outputs[at], circuit.outputs[at].range.value());
  return outputs;
}

/// Visits those that compile. Most must, and some of their statements must be false.
void forTypedPrograms(
    std::span<const Setting> choices, uint64_t count,
    const std::function<void(const TypedProgram&, const ir::Circuit&, uint64_t seed)>& check) {
  uint64_t all = 0, compiled = 0, falsehoods = 0;
  forSeeds(count, [&](uint64_t seed) {
    const Setting& setting = choices[seed % choices.size()];
    TypedProgram program = randomTypedProgram(seed, setting.field, setting.bits);
    SCOPED_TRACE("seed " + std::to_string(seed) + ":\n" + program.source +
                 testing::PrintToString(program.inputs));
    auto expectHonestRefusal = [&](const std::string& message) {
      // A range can also show at compile time that the statement is false, or that a branch never is taken.
      auto says = [&](const char* words) { return message.find(words) != std::string::npos; };
      EXPECT_TRUE(says("never in the type") || says("this index") || says("could wrap in prime(1021)"))
          << message;
    };
    ++all;
    try {
      check(program, elaborateSource(program.source), seed);
      ++compiled;
      falsehoods += program.outputs ? 0 : 1;
    } catch (const UserError& error) {
      expectHonestRefusal(error.what());
    } catch (const ir::CircuitError& error) {
      expectHonestRefusal(error.what());
    } catch (const std::exception& error) {
      ADD_FAILURE() << error.what();
    }
  });
  EXPECT_GT(2 * compiled, all);
  EXPECT_GT(falsehoods, 0);
}

void expectRightHoweverLowered(const TypedProgram& program, const ir::Circuit& circuit, uint64_t seed) {
  EXPECT_EQ(outputsOf(circuit, program.inputs), program.outputs);
  EXPECT_EQ(outputsOf(loweredWith(circuit, {}), program.inputs), program.outputs);
  EXPECT_EQ(
      outputsOf(loweredWith(circuit, {.balancesCost = 0, .limbBits = 2 + seed / 6 % 3}), program.inputs),
      program.outputs);
}

void expectProofToVerify(const TypedProgram& typed, const ir::Circuit& circuit, uint64_t seed) {
  if (circuit.field.bits() < 30) // It has no room for a code.
    return;
  ir::Circuit lowered =
      seed / 6 % 2 == 0 ? circuit : loweredWith(circuit, {.balancesCost = 0, .limbBits = 4});
  // Tiny tables take the methods for large ones too.
  plan::Tuning tuning =
      seed % 5 == 0 ? plan::Tuning{}
                    : plan::Tuning{.leastSpecialHintBits = 0, .leastNarrowBits = 0, .leastLaneBits = 0};
  LoadedProgram loaded(
      plan::planArgument(passes::lowerForArgument(lowered, {.optimise = seed / 12 % 2 == 0}), {}, tuning));
  Progress progress;
  if (!typed.outputs) {
    EXPECT_THROW(argument::prove(loaded.program(), loaded.inputs(typed.inputs), {}, progress),
                 FalseStatement);
    return;
  }
  argument::Proved proved = argument::prove(loaded.program(), loaded.inputs(typed.inputs), {}, progress);
  Tables outputs = loaded.entriesOf(
      argument::verify(loaded.program(), loaded.publicInputs(typed.inputs), {}, proved.proof, progress)
          .outputs);
  for (const ir::Output& output : circuit.outputs)
    outputs.at(output.name) = integersOf(circuit.field, outputs.at(output.name), *output.range);
  EXPECT_EQ(outputs, *typed.outputs);
}

TEST(TypedPrograms, AgreeWithIntegersHoweverTheyAreLowered) {
  forTypedPrograms(settings, 300, expectRightHoweverLowered);
}
TEST(TypedPrograms, CompileToProversWhoseProofsVerify) {
  forTypedPrograms(settings, 24, expectProofToVerify);
}
TEST(WidePrograms, AgreeWithIntegersHoweverTheyAreLowered) {
  forTypedPrograms(wideSettings, 120, expectRightHoweverLowered);
}
TEST(WidePrograms, CompileToProversWhoseProofsVerify) {
  forTypedPrograms(wideSettings, 24, expectProofToVerify);
}

} // namespace
} // namespace spc::test
