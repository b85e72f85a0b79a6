#include "test/support/opt/source.h"

#include "compiler/elaborate/elaborate.h"
#include "compiler/syntax/parse.h"

namespace spc::test {

ir::Circuit elaborateSource(const std::string& source, const std::string& path,
                            const abi::ProofVersion& version) {
  syntax::Sources sources;
  syntax::Diagnostics diagnostics;
  std::optional<ir::Circuit> circuit;
  if (auto module = syntax::parse(sources.add(path, source), diagnostics))
    circuit = elaborate::elaborate(std::move(*module),
                                   {.standardLibrary = SPC_STANDARD_LIBRARY, .version = version}, sources,
                                   diagnostics);
  if (!circuit)
    throw UserError(diagnostics.render(false));
  return std::move(*circuit);
}

} // namespace spc::test
