#include "runtime/abi/limbs.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/data/table_builder.h"
#include "runtime/data/write.h"
#include "runtime/entry/capi/verifier/call.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace spc::capi {
namespace {

/// A C caller may have stored any integer in the enumeration.
int typeOf(const spc_table& table) {
  int type = 0;
  static_assert(sizeof type == sizeof table.type);
  std::memcpy(&type, &table.type, sizeof type);
  return type;
}

bool holdsEntries(const spc_table& table) {
  return typeOf(table) <= SPC_WORDS || typeOf(table) >= SPC_RESIDUES;
}

data::Number entryOf(const spc_table& table, size_t index, unsigned wordBytes) {
  unsigned width = table.type == SPC_INT64 || table.type == SPC_UINT64 ? 8 : wordBytes;
  const uint8_t* entry = static_cast<const uint8_t*>(table.data) + index * width;
  if (table.type == SPC_INTEGERS) {
    bool isNegative = (entry[width - 1] & 0x80) != 0;
    mpz_class bits = abi::readWord(entry, width);
    return data::Number::of(isNegative, isNegative ? (mpz_class(1) << 8 * mp_bitcnt_t{width}) - bits : bits);
  }
  if (width > 8)
    return data::Number::of(false, abi::readWord(entry, width));
  uint64_t word = 0;
  std::memcpy(&word, entry, width);
  bool negative = table.type == SPC_INT64 && static_cast<int64_t>(word) < 0;
  return {data::Number::Kind::Integer, negative, negative ? -word : word};
}

} // namespace

Arguments::Arguments(const abi::Interface& interface, const spc_table* tables, size_t count)
    : interface_(interface) {
  if (tables == nullptr && count != 0)
    throw UserError("`tables` is NULL");
  tables_ = {tables, count};
  std::set<std::pair<std::string, int>> seen;
  for (const spc_table& table : tables_) {
    if (table.name == nullptr)
      throw UserError("a table's name is NULL");
    std::string name = table.name, quoted = text::quote(name);
    auto input = std::ranges::find(interface.inputs, name, &abi::InputSpec::name);
    if (input == interface.inputs.end() &&
        std::ranges::count(interface.outputs, name, &abi::OutputSpec::name) == 0)
      throw UserError("the program has no input or output named " + quoted);
    if (typeOf(table) < SPC_INT64 || typeOf(table) > SPC_INTEGERS)
      throw UserError(fmt::format("{} has the unknown type {}", quoted, typeOf(table)));
    if (table.data == nullptr && (table.count != 0 || !holdsEntries(table)))
      throw UserError(fmt::format("the data of {} is NULL", quoted));
    if (!holdsEntries(table) &&
        (input == interface.inputs.end() || input->visibility != abi::Visibility::Committed))
      throw UserError(quoted + " is not declared as a `committed` table");
    if (!seen.emplace(name, holdsEntries(table) ? 0 : typeOf(table)).second)
      throw UserError(quoted + " is given twice");
  }
}

const spc_table* Arguments::entriesOf(const std::string& name) const {
  auto found = std::ranges::find_if(
      tables_, [&](const spc_table& table) { return table.name == name && holdsEntries(table); });
  return found == tables_.end() ? nullptr : &*found;
}

abi::TableData Arguments::read(const abi::InputSpec& spec) const {
  const spc_table* table = entriesOf(spec.name);
  if (table == nullptr)
    throw UserError(fmt::format("'{}' is not given", spec.name));
  uint64_t count = data::entryCount(spec.shape), next = 0;
  if (table->positions == nullptr && table->count != count)
    throw UserError(
        fmt::format("expected {} entries for '{}', but found {}", count, spec.name, table->count));
  const abi::BaseField& field = interface_.field.programField();
  data::TableBuilder builder(field, spec);
  if (table->type == SPC_INTEGERS && !spec.range)
    throw UserError(fmt::format("SPC_INTEGERS is for a typed table, and '{}' has no type", spec.name));
  if (table->type == SPC_RESIDUES && abi::isWide(field, spec.range))
    throw UserError(
        fmt::format("'{}' is wide, so a residue does not tell its integer: use SPC_INTEGERS", spec.name));
  unsigned wordBytes = table->type == SPC_INTEGERS ? abi::integerBytesOf(*spec.range) : field.wordBytes();
  for (size_t index = 0; index < table->count; ++index) {
    uint64_t position = table->positions != nullptr ? table->positions[index] : index;
    if (position < next || position >= count)
      throw UserError(fmt::format("the positions of '{}' must increase and stay below {}, but one is {}",
                                  spec.name, count, position));
    next = position + 1;
    data::Number number = entryOf(*table, index, wordBytes);
    if (table->type == SPC_RESIDUES && spec.range) {
      if (number.value() >= field.size())
        throw UserError(fmt::format("at entry {}: the residue {} for '{}' is not below the field's size",
                                    position, number.value().get_str(), spec.name));
      mpz_class integer = spec.range->integerOf(field, number.value());
      number = data::Number::of(integer < 0, abs(integer));
    }
    if (!builder.set(position, number))
      throw UserError(
          fmt::format("at entry {}: {}", position, builder.refusal(number, number.value().get_str())));
  }
  return builder.finish();
}

Inputs Arguments::inputs(bool publicOnly) const {
  Inputs inputs;
  for (const abi::InputSpec& input : interface_.inputs) {
    if (!publicOnly || input.visibility == abi::Visibility::Public)
      inputs[input.name] = read(input);
    else if (entriesOf(input.name) != nullptr &&
             std::ranges::count(interface_.outputs, input.name, &abi::OutputSpec::name) == 0)
      throw UserError(fmt::format("'{}' is private, and the verifier takes public inputs only", input.name));
  }
  return inputs;
}

std::map<std::string, spc_table> Arguments::attachments(spc_type type) const {
  std::map<std::string, spc_table> found;
  for (const spc_table& table : tables_)
    if (table.type == type)
      found[table.name] = table;
  for (const abi::InputSpec& input : interface_.inputs)
    if (input.visibility == abi::Visibility::Committed && !found.contains(input.name))
      throw UserError(fmt::format("the {} of '{}' is not given",
                                  type == SPC_COMMITMENT ? "commitment" : "secret file", input.name));
  return found;
}

std::optional<std::string> Arguments::unmetDemand(const Outputs& outputs) const {
  for (size_t output = 0; output < outputs.size(); ++output) {
    const abi::OutputSpec& spec = interface_.outputs[output];
    if (entriesOf(spec.name) == nullptr)
      continue;
    const abi::BaseField& field = interface_.field.programField();
    if (auto difference = data::describeDifference({field, spec, outputs[output]},
                                                   {field, spec, read(data::asInput(spec))}))
      return "an output is not the one demanded: " + *difference;
  }
  return std::nullopt;
}

} // namespace spc::capi
