#include "compiler/integers/lower.h"
#include "compiler/ir/analysis.h"
#include "test/support/opt/source.h"

#include <gtest/gtest.h>

namespace spc::test {
namespace {

size_t loweredSize(const std::string& turn, unsigned turns) {
  ir::Circuit circuit = elaborateSource("witness x: u16; witness t[4]: u8; var y = x; for i in 0.." +
                                        std::to_string(turns) + " { y = " + turn + "; } output y;");
  integers::lower(circuit, {});
  size_t nodes = 0;
  for (const ir::Definition& table : circuit.tables)
    nodes += table.body != nullptr ? ir::postOrder(table.body).size() : 0;
  return nodes;
}

TEST(UnrolledTypedLoops, GrowInProportion) {
  for (const char* turn : {"(y * y + i) % 65521", "if y > i then y - 1 else y + 2", "y + (y > i)",
                           "min(y + 3, 60000 - i)", "y + t[y % 4]"})
    EXPECT_LT(loweredSize(turn, 160), 9 * loweredSize(turn, 20)) << turn;
}

} // namespace
} // namespace spc::test
