#include "compiler/audit/report.h"
#include "compiler/driver/commands.h"
#include "compiler/driver/sizes.h"
#include "compiler/ir/analysis.h"
#include "compiler/plan/forms/circuit_forms.h"
#include "runtime/base/host/process.h"
#include "runtime/data/names.h"
#include "runtime/data/table_builder.h"

#include <algorithm>

namespace spc::driver {
namespace {

/// A table as it was read. A sparse one stays so.
class ReadTable {
public:
  ReadTable(const data::Binding& binding, const abi::BaseField& field, const abi::InputSpec& spec)
      : data_(data::readTable(binding.origin, field, spec,
                              [](const data::Warning& warning) { console::printError(warning.render()); })),
        isSparse_(spec.sparse), wordBytes_(spec.indexBound != 0 ? sizeof(uint64_t) : field.wordBytes()) {}

  mpz_class operator[](uint64_t position) const {
    if (isSparse_) {
      auto found = std::ranges::lower_bound(data_.positions, position);
      if (found == data_.positions.end() || *found != position)
        return 0;
      position = found - data_.positions.begin();
    }
    return abi::readWord(data_.words.data() + position * wordBytes_, wordBytes_);
  }

private:
  abi::TableData data_;
  bool isSparse_;
  unsigned wordBytes_;
};

/// The supplied tables by their ids, and the demanded outputs by their positions.
struct GivenTables {
  std::map<size_t, ReadTable> supplied, demanded;
};

GivenTables readGivenTables(const ir::Circuit& circuit, const data::DataArguments& arguments) {
  data::Bindings bindings = data::bind(arguments);
  console::Words names;
  for (const ir::Definition& table : circuit.tables)
    if (ir::isSupplied(table))
      names.push_back(table.name);
  console::Words inputNames = names;
  for (const ir::Output& output : circuit.outputs)
    names.push_back(output.name);
  data::requireKnown(bindings, names);

  GivenTables given;
  for (ir::TableId id = 0; id < circuit.tables.size(); ++id)
    if (const ir::Definition& table = circuit.tables[id]; ir::isSupplied(table)) {
      abi::InputSpec spec{.name = table.name,
                          .shape = table.shape,
                          .sparse = table.sparse,
                          .indexBound = table.indexBound,
                          .range = plan::typeOf(table.type())};
      given.supplied.try_emplace(id, data::requireBinding(bindings, spec), circuit.field, spec);
    }
  for (size_t index = 0; index < circuit.outputs.size(); ++index)
    if (const ir::Output& output = circuit.outputs[index];
        bindings.contains(output.name) && std::ranges::count(inputNames, output.name) == 0)
      given.demanded.try_emplace(
          index, bindings.at(output.name), circuit.field,
          data::asInput({.name = output.name, .shape = output.shape, .range = plan::typeOf(output.range)}));
  return given;
}

} // namespace

int auditProgram(const std::string& program, Request request) {
  ir::Circuit circuit;
  Hooks hooks;
  hooks.addSizes = [&](const auto& inputs, Defines& defines) {
    addSizesFromData(inputs, request.data, defines);
  };
  hooks.audit = [&](ir::Circuit written) { circuit = std::move(written); };
  compileAloud(program, request.options, Stage::Circuit, hooks);

  GivenTables given = readGivenTables(circuit, request.data);
  audit::Options options{.standardLibrary = request.options.standardLibrary};
  options.supply = [&](ir::TableId id, uint64_t position) { return given.supplied.at(id)[position]; };
  for (const auto& [index, table] : given.demanded)
    options.demands[index] = [&table](uint64_t position) { return table[position]; };
  audit::Result result;
  withLargeStack([&] { result = audit::audit(circuit, options); });
  console::print(request.json ? audit::toJson(circuit, result) : audit::describe(circuit, result));
  return result.fails() ? host::Refuted : host::Success;
}

} // namespace spc::driver
