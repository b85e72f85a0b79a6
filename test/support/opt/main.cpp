#include "compiler/ir/parser.h"
#include "compiler/ir/printer.h"
#include "compiler/passes/pipeline.h"
#include "runtime/base/text/decode.h"
#include "runtime/base/text/excerpt.h"
#include "test/support/opt/equivalence.h"
#include "test/support/opt/source.h"

#include <iostream>

namespace {

using namespace spc;

constexpr const char* usage =
    R"(spc-opt FILE [STEP...]: reads IR text or a .spc program, takes each step, and prints the IR
  PASS         runs the pass of that name
  -O0, -O1     runs the whole pipeline
  --compare    fails unless the circuit so far agrees with the file's on pseudo-random inputs
  --evaluate   prints the outputs and asserts of a circuit without inputs, not its text
  --dot        prints the graph
  --anonymous  prints the text that identifies the program
)";

std::string evaluationText(const ir::Circuit& circuit) {
  ir::Evaluation values = ir::evaluate(circuit, {});
  std::string text;
  for (size_t i = 0; i < circuit.outputs.size(); ++i) {
    text += circuit.outputs[i].name + " =";
    for (const mpz_class& entry : values.outputs[i])
      text += " " + (circuit.outputs[i].isSigned ? circuit.field.toSigned(entry) : entry).get_str();
    text += "\n";
  }
  for (bool holds : values.holds)
    text += holds ? "holds\n" : "fails\n";
  return text;
}

void compareCircuits(const ir::Circuit& original, const ir::Circuit& rewritten) {
  for (unsigned long seed : {1, 2})
    if (auto reason = test::whyDifferent(original, rewritten, test::randomInputs(original, seed)))
      throw InternalError(*reason);
}

std::string runSteps(const std::string& path, const std::vector<std::string>& steps) {
  std::string source = text::readText(path, uint64_t{1} << 30);
  const ir::Circuit original =
      path.ends_with(".spc") ? test::elaborateSource(source, path) : ir::parse(source, path);
  ir::Circuit circuit = original;
  for (const std::string& step : steps) {
    if (step == "--evaluate")
      return evaluationText(circuit);
    if (step == "--dot")
      return ir::printDot(circuit);
    if (step == "--anonymous")
      return ir::print(circuit, ir::Locations::Omit);
    if (step == "--compare")
      compareCircuits(original, circuit);
    else if (step == "-O0" || step == "-O1")
      circuit = passes::lowerForArgument(circuit, {.optimise = step == "-O1"});
    else
      circuit = passes::runPasses(circuit, {step});
  }
  return ir::print(circuit);
}

} // namespace

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << usage;
    return 2;
  }
  try {
    std::cout << runSteps(argv[1], {argv + 2, argv + argc});
    return 0;
  } catch (const ir::CircuitError& error) {
    const ir::Location& at = error.location;
    std::cerr << text::placeOf(at.file, {at.line, at.column}) << ": error: " << error.what() << "\n";
  } catch (const std::exception& error) {
    std::cerr << "spc-opt: error: " << error.what() << "\n";
  }
  return 2;
}
