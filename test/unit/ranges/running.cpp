#include "test/unit/ranges/running.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/checker.h"
#include "compiler/ir/parser.h"
#include "runtime/argument/prover/conduct.h"
#include "runtime/argument/prover/prove.h"
#include "runtime/argument/verifier/verify.h"
#include "runtime/core/evaluation/evaluate.h"

#include <fmt/core.h>

namespace spc::test {

ir::Circuit circuitOf(const std::string& text) {
  ir::Circuit circuit = ir::parse(text, "test.ir");
  if (std::optional<std::string> reason = ir::whyNotNormal(circuit))
    throw InternalError(*reason);
  return circuit;
}

std::string inField(const char* field, const std::string& text) {
  return "field " + std::string(field) + ";\n" + text;
}

std::string outputsOf(std::initializer_list<std::pair<std::string, int>> hints) {
  std::string vertices, outputs;
  for (const auto& [name, size] : hints) {
    vertices += fmt::format("vertex {0}Copy[i: {1}] = {0}[i];\n", name, size);
    outputs += fmt::format("output {0} = {0}Copy;\n", name);
  }
  return vertices + outputs;
}

Entries entriesInRange(const ir::Circuit& circuit, unsigned long seed) {
  gmp_randclass random(gmp_randinit_lc_2exp_size, 128);
  random.seed(seed);
  Entries inputs;
  for (const ir::Definition& table : circuit.tables) {
    ir::Range range = table.range.value_or(ir::Range{0, 9});
    for (mpz_class left = ir::isSupplied(table) ? ir::pointCount(table.axes) : 0; left != 0; --left) {
      mpz_class kind = random.get_z_range(8);
      inputs[table.name].push_back(kind == 0   ? range.low
                                   : kind == 1 ? range.high
                                               : mpz_class(range.low + random.get_z_range(range.size())));
    }
  }
  return inputs;
}

void expectAgreement(const std::string& text, const codegen::Options& target) {
  SCOPED_TRACE(text);
  ir::Circuit circuit = circuitOf(text);
  Entries inputs = entriesInRange(circuit), asReference = inputs;
  for (const ir::Definition& table : circuit.tables)
    if (ir::isSupplied(table) && !ir::holdsIntegers(table))
      for (mpz_class& entry : asReference[table.name])
        entry = circuit.field.fromInteger(entry);
  ir::Evaluation reference = ir::evaluate(circuit, asReference);

  using codegen::Listed;
  for (auto [tuning, listed] :
       {std::pair{noneNarrow, Listed::None}, {allNarrow, Listed::None}, {allNarrow, Listed::All}}) {
    SCOPED_TRACE(std::string(tuning.leastNarrowBits == 0 ? "narrow" : "words") +
                 (listed == Listed::All ? ", listed" : ""));
    codegen::Options options = target;
    options.listed = listed;
    LoadedProgram loaded(plan::planArgument(circuit, {}, tuning), options);
    Progress progress;
    Bytes proof = argument::prove(loaded.program(), loaded.inputs(inputs), {}, progress).proof;
    Entries outputs = loaded.entriesOf(
        argument::verify(loaded.program(), loaded.publicInputs(inputs), {}, proof, progress).outputs);
    for (size_t i = 0; i < circuit.outputs.size(); ++i)
      EXPECT_TRUE(outputs.at(circuit.outputs[i].name) == reference.outputs[i]) << circuit.outputs[i].name;
  }
}

Bytes repeatableProof(const LoadedProgram& loaded, const Entries& inputs) {
  class Repeatable : public argument::Conduct {
    Random& random(Draw) override { return random_; }
    CipherRandom random_{Digest{}, 0};
  } conduct;
  Progress progress;
  return argument::prove(loaded.program(), loaded.inputs(inputs), {}, progress, conduct).proof;
}

std::string verdictOf(const std::string& text, const Entries& inputs) {
  LoadedProgram loaded(plan::planArgument(circuitOf(text), {}));
  Progress progress;
  try {
    evaluate(loaded.program(), loaded.inputs(inputs), progress);
    return "true";
  } catch (const FalseStatement& error) {
    return std::string("false: ") + error.what();
  } catch (const UserError& error) {
    return std::string("error: ") + error.what();
  }
}

} // namespace spc::test
