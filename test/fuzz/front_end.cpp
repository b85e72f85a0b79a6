#include "compiler/elaborate/elaborate.h"
#include "compiler/format/format.h"
#include "compiler/integers/lower.h"
#include "compiler/ir/checker.h"
#include "compiler/ir/intern.h"
#include "compiler/ir/reorder.h"
#include "compiler/load/load.h"
#include "compiler/syntax/parse.h"
#include "runtime/base/text/file.h"
#include "test/fuzz/target.h"

#include <filesystem>

namespace spc::fuzz {
namespace {

/// The fuzzer makes up paths, and may open only those in its own folder, which holds no links.
std::string readScratchFile(const std::string& path, uint64_t mostBytes) {
  std::string normal = std::filesystem::path(path).lexically_normal();
  if (!normal.starts_with(SPC_FUZZ_SCRATCH "/"))
    throw UserError("this file is outside the fuzzer's folder", path);
  return text::readFile(normal, mostBytes);
}

/// A circuit must be well formed before its typed integers are lowered, and after.
void lowerTypes(ir::Circuit circuit) {
  if (auto fault = ir::whyMalformed(circuit))
    throw InternalError(*fault);
  try {
    integers::lower(circuit, {});
  } catch (const ir::CircuitError&) {
    return;
  }
  if (auto fault = ir::whyMalformed(ir::inOrder(circuit)))
    throw InternalError("after lowering, " + *fault);
}

/// What parses must format to a fixed point, and what elaborates must be well formed.
void compileSource(std::string_view bytes) {
  // Otherwise the nodes of all inputs would pile up.
  ir::forgetExpressions();
  syntax::Sources sources(readScratchFile);
  syntax::Diagnostics diagnostics;
  const syntax::Source& source = sources.add(SPC_FUZZ_SCRATCH "/fuzz.spc", bytes);
  if (std::optional<ast::Module> module = syntax::parse(source, diagnostics)) {
    std::string formatted = format::format(source, diagnostics).value();
    SPC_ASSERT(format::format(sources.add("formatted.spc", formatted), diagnostics) == formatted);
    std::optional<ir::Circuit> circuit = elaborate::elaborate(
        std::move(*module), {.standardLibrary = SPC_FUZZ_SCRATCH "/std"}, sources, diagnostics);
    SPC_ASSERT(circuit.has_value() != diagnostics.hasErrors());
    if (circuit)
      lowerTypes(std::move(*circuit));
  }
  SPC_ASSERT(diagnostics.render(true).empty() == diagnostics.all().empty());
}

std::vector<std::string> r1csSeeds() {
  auto term = [](uint32_t wire) { return littleEndian(1U, wire, uint64_t{1}); };
  std::string header = littleEndian(8U, goldilocks, 4U, 1U, 0U, 2U, uint64_t{4}, 1U);
  return {"r1cs" + littleEndian(1U, 2U) + section(1, header) + section(2, term(2) + term(3) + term(1))};
}

} // namespace

Targets frontEndTargets() {
  return {{"source", {compileSource}},
          {"load", {[](std::string_view bytes) { load::parse(bytes, "fuzz"); }, r1csSeeds}}};
}

} // namespace spc::fuzz
