#include "runtime/ipcp/oracle/table_oracle.h"

namespace spc::ipcp {
namespace {

/// The point's place in row-major order. The coordinates of an element are the digits of its own place.
uint64_t placeInTable(const Point& point, uint64_t baseFieldSize) {
  uint64_t place = 0;
  for (const Element& element : point) {
    std::vector<mpz_class> digits = element.coordinates();
    for (size_t i = digits.size(); i-- > 0;)
      place = place * baseFieldSize + digits[i].get_ui();
  }
  return place;
}

} // namespace

uint64_t tableSize(const Protocol& protocol, OracleId oracle) {
  mpz_class size;
  mpz_pow_ui(size.get_mpz_t(), protocol.field.spec().size().get_mpz_t(),
             protocol.plan.oracles[oracle].variables.size());
  SPC_ASSERT(size.fits_ulong_p());
  return size.get_ui();
}

void TableOracle::store(uint32_t repetition, OracleId oracle, const Table& entries) {
  if (oracle >= protocol_.plan.oracles.size() || entries.size() != tableSize(protocol_, oracle))
    throw Refused("the oracle refuses a table that does not have an entry for every point");
  if (!tables_.try_emplace({repetition, oracle}, entries).second)
    throw Refused("the oracle refuses to replace a table");
}

Table TableOracle::valuesOn(uint32_t repetition, OracleId oracle, const Line& line) {
  auto table = tables_.find({repetition, oracle});
  if (table == tables_.end())
    throw Refused("the oracle refuses a request about a repetition for which it has no tables");
  uint64_t baseFieldSize = protocol_.field.spec().base.size().get_ui();
  WritableTable values(protocol_.field, Over::Extension, line.parameters.size());
  for (uint64_t i = 0; i < values.size(); ++i)
    values.set(i, table->second[placeInTable(line.at(line.parameters[i]), baseFieldSize)]);
  return values;
}

} // namespace spc::ipcp
