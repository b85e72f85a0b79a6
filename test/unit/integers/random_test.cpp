// Typed programs against GMP's integers: as they are elaborated, under each way of lowering them, and proved.
#include "compiler/integers/lower.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/checker.h"
#include "compiler/ir/evaluator.h"
#include "compiler/passes/editor.h"
#include "compiler/passes/pipeline.h"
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

ir::Circuit loweredWith(const ir::Circuit& circuit, const integers::Options& options) {
  passes::Editor editor(circuit);
  integers::lower(editor.circuit, options);
  return editor.finish();
}

/// The checks of the prover and the equations of the proof must each find a false statement alone.
std::optional<Tables> outputsOf(const ir::Circuit& circuit, Tables inputs) {
  EXPECT_EQ(ir::whyMalformed(circuit), std::nullopt);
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
    for (const mpz_class& entry : values.outputs[at])
      outputs[circuit.outputs[at].name].push_back(
          ir::lifted(circuit.field, entry, circuit.outputs[at].range.value()));
  return outputs;
}

/// Visits those that compile. Most must, and some of their statements must be false.
void forTypedPrograms(
    uint64_t count,
    const std::function<void(const TypedProgram&, const ir::Circuit&, uint64_t seed)>& check) {
  uint64_t all = 0, compiled = 0, falsehoods = 0;
  forSeeds(count, [&](uint64_t seed) {
    const Setting& setting = settings[seed % std::size(settings)];
    TypedProgram program = randomTypedProgram(seed, setting.field, setting.bits);
    SCOPED_TRACE("seed " + std::to_string(seed) + ":\n" + program.source +
                 testing::PrintToString(program.inputs));
    auto expectHonestRefusal = [&](const std::string& message) {
      // A range can also show at compile time that the statement is false, or that a branch never is taken.
      auto says = [&](const char* words) { return message.find(words) != std::string::npos; };
      EXPECT_TRUE(says("could wrap") || says("holds only") || says("never in the type") || says("this index"))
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

TEST(TypedPrograms, AgreeWithIntegersHoweverTheyAreLowered) {
  forTypedPrograms(300, [](const TypedProgram& program, const ir::Circuit& circuit, uint64_t seed) {
    EXPECT_EQ(outputsOf(circuit, program.inputs), program.outputs);
    EXPECT_EQ(outputsOf(loweredWith(circuit, {}), program.inputs), program.outputs);
    EXPECT_EQ(
        outputsOf(loweredWith(circuit, {.balancesCost = 0, .limbBits = 2 + seed / 6 % 3}), program.inputs),
        program.outputs);
  });
}

TEST(TypedPrograms, CompileToProversWhoseProofsVerify) {
  forTypedPrograms(24, [](const TypedProgram& typed, const ir::Circuit& circuit, uint64_t seed) {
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
      for (mpz_class& entry : outputs.at(output.name))
        entry = ir::lifted(circuit.field, circuit.field.fromInteger(entry), *output.range);
    EXPECT_EQ(outputs, *typed.outputs);
  });
}

} // namespace
} // namespace spc::test
