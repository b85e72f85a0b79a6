#include "runtime/ipcp/verifier/statement.h"

#include "runtime/abi/limbs.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/padding.h"
#include "runtime/core/tables/store.h"
#include "runtime/ipcp/verifier/layout.h"

namespace spc::ipcp {
namespace {

using TableKind = PublicTable::Kind;

std::vector<int64_t> tabulateWiring(const TableStore& store, const WiringPlan& wiring) {
  std::vector<int64_t> stored(storeEntries(wiring.layout)), positions(wiring.layout.paddedEntries(), -1);
  store.call(wiring.positions, 0, stored.size(), stored.data());
  std::vector<int64_t> from = storePositions(wiring.layout), to = paddedPositions(wiring.layout);
  for (size_t i = 0; i < from.size(); ++i)
    positions[to[i]] = stored[from[i]];
  return positions;
}

Table tabulateKnown(const TableStore& store, const PublicTable& table) {
  const Field& field = store.field();
  if (table.kind == TableKind::Listed) {
    WritableTable entries(field, Over::Extension, table.entries.size());
    for (size_t i = 0; i < entries.size(); ++i)
      entries.set(i, field.fromSpelling(table.entries[i]));
    return entries;
  }
  if (table.kind == TableKind::Given && !store.keys(table.source))
    return fromStore(store[table.source].asWords(), table.layout);
  WritableTable dense(field, Over::Base, storeEntries(table.layout));
  if (table.kind == TableKind::Formula) {
    store.call(table.formula, 0, dense.size(), dense.word(0));
  } else {
    const std::vector<uint64_t>& keys = *store.keys(table.source);
    scatterAdd(dense, std::vector<int64_t>(keys.begin(), keys.end()), store[table.source]);
  }
  return fromStore(dense, table.layout);
}

} // namespace

/// The copies of a statement share them.
struct Statement::Wirings {
  Wirings(const Program& program, Inputs inputs) : store(program, std::move(inputs)) {}

  TableStore store;
  std::map<uint32_t, std::vector<int64_t>> tabulated;
};

Digest digestOfInputs(const abi::Interface& interface, const Inputs& publicInputs) {
  Sha256 hash;
  for (const abi::InputSpec& input : interface.inputs) {
    if (input.visibility != abi::Visibility::Public)
      continue;
    const abi::TableData& data = publicInputs.at(input.name);
    uint64_t entries = input.sparse
                           ? data.positions.size()
                           : entryCount(input.shape) * abi::wordsPerEntry(interface.field.base, input.range);
    if (input.sparse)
      hash.addNumber(entries);
    for (uint64_t position : data.positions)
      hash.addNumber(position);
    hash.add({data.words.data(),
              entries * (input.indexBound != 0 ? sizeof(uint64_t) : interface.field.base.wordBytes())});
  }
  return hash.finish();
}

Statement::Statement(const Protocol& protocol, Inputs publicInputs)
    : protocol(protocol), tables_(protocol.plan.publics.size()),
      digest_(digestOfInputs(protocol.program.interface(), publicInputs)) {
  wirings_ = std::make_shared<Wirings>(protocol.program, std::move(publicInputs));
  std::vector<Table> known;
  for (size_t id = 0; id < tables_.size(); ++id) {
    const PublicTable& table = protocol.plan.publics[id];
    if (table.kind == TableKind::Listed || table.kind == TableKind::Given || table.kind == TableKind::Formula)
      known.push_back(tables_[id] = tabulateKnown(wirings_->store, table));
  }
  rewire(TableKind::Given);
  if (!protocol.plan.schedule.greetsWithTables)
    return;
  Sha256 hash;
  for (uint32_t id = 0; id < protocol.plan.wirings.size(); ++id)
    hash.add({reinterpret_cast<const uint8_t*>(wiring(id).data()), wiring(id).size() * sizeof(int64_t)});
  for (const Table& table : known)
    hash.add(table.planeBytes(0));
  digest_ = hash.finish();
}

const std::vector<int64_t>& Statement::wiring(uint32_t id) const {
  auto found = wirings_->tabulated.find(id);
  if (found == wirings_->tabulated.end())
    found = wirings_->tabulated.emplace(id, tabulateWiring(wirings_->store, protocol.plan.wirings[id])).first;
  return found->second;
}

void Statement::setOutputs(const Outputs& outputs) {
  for (size_t id = 0; id < tables_.size(); ++id)
    if (const PublicTable& table = protocol.plan.publics[id]; table.kind == TableKind::Output)
      tables_[id] = pad(entriesOf(protocol.field, outputs.at(table.source)), table.layout);
  rewire(TableKind::Output);
}

void Statement::setChallenges(const std::function<Elements(const std::string&, uint64_t)>& draw) {
  for (size_t id = 0; id < tables_.size(); ++id)
    if (const PublicTable& table = protocol.plan.publics[id]; table.kind == TableKind::Challenge)
      tables_[id] = pad(Table::of(protocol.field, draw(table.name, table.layout.entries())), table.layout);
  rewire(TableKind::Challenge);
}

void Statement::rewire(TableKind changed) {
  const std::vector<PublicTable>& publics = protocol.plan.publics;
  for (size_t id = 0; id < publics.size(); ++id)
    if (publics[id].kind == TableKind::Wired && publics[publics[id].source].kind == changed)
      tables_[id] = rearrange(publics[id].wiring, tables_[publics[id].source]);
}

Element Statement::valueAt(uint32_t id, const Point& point) const {
  return extensionOf(tables_[id], protocol.sets(protocol.plan.publics[id].layout.sets))(point);
}

Table Statement::rearrange(uint32_t id, const Table& source) const {
  WritableTable result(protocol.field, Over::Extension, wiring(id).size());
  gather(result, wiring(id), source);
  return result;
}

} // namespace spc::ipcp
