#include "runtime/entry/cli/common/info.h"

#include "runtime/abi/logarithm.h"
#include "runtime/base/console/json.h"
#include "runtime/data/shape.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace spc::cli {
namespace {

const char* keywordOf(abi::Visibility visibility) {
  static constexpr const char* keywords[] = {"input", "witness", "committed"};
  return keywords[static_cast<size_t>(visibility)];
}

const char* nameOf(abi::Protocol protocol) { return protocol == abi::Protocol::Ipcp ? "ipcp" : "argument"; }

double leastSecurity(const abi::Interface& interface) {
  return std::min(interface.securityBits, interface.earlierSecurityBits.value_or(interface.securityBits));
}

/// Of an InputSpec or an OutputSpec.
std::string declaration(const auto& table) {
  return table.name + (table.shape.empty() ? "" : data::toString(table.shape)) +
         (table.range ? ": " + table.range->toString() : "");
}

/// The ends are text, as entries are, since they may be too large for a JSON number.
void addRange(console::Json& table, const std::optional<abi::IntegerRange>& range) {
  if (range)
    table["range"] = {{"min", range->low.get_str()}, {"max", range->high.get_str()}};
}

} // namespace

std::string infoAsText(const abi::Interface& interface, const MoreInfo& more) {
  std::string text;
  auto row = [&](std::string_view term, std::string_view value) {
    text += fmt::format("{:16}{}\n", term, value);
  };
  for (const abi::InputSpec& input : interface.inputs)
    row(keywordOf(input.visibility),
        fmt::format("{}{}{}", input.sparse ? "sparse " : "", declaration(input),
                    input.indexBound != 0 ? fmt::format(": {}", input.indexBound) : ""));
  for (const abi::OutputSpec& output : interface.outputs)
    row("output", (output.isSigned && !output.range ? "signed " : "") + declaration(output));
  row("field", interface.field.programField().name);
  if (interface.field.subfield)
    row("word field", interface.field.base.name);
  row("extension", fmt::format("degree {}", interface.field.degree()));
  row("protocol", nameOf(interface.protocol));
  row("zero knowledge", interface.zeroKnowledge ? "on" : "off");
  row("security", abi::formatBits(leastSecurity(interface)) + " bits");
  row("proof version", std::to_string(interface.proofVersion));
  if (!interface.earlierVersions.empty())
    row("also verifies", fmt::format("version {}", fmt::join(interface.earlierVersions, ", ")));
  for (const abi::OmittedVersion& omitted : interface.omittedVersions)
    row("leaves out", fmt::format("version {}: {}", omitted.number, omitted.reason));
  row("digest", toHex(interface.digest));
  for (const auto& [term, value] : more.rows)
    row(term, value);
  return text;
}

std::string infoAsJson(const abi::Interface& interface, const MoreInfo& more) {
  using console::Json;
  Json inputs = Json::array(), outputs = Json::array();
  for (const abi::InputSpec& input : interface.inputs) {
    inputs.push_back({{"name", input.name},
                      {"kind", keywordOf(input.visibility)},
                      {"shape", input.shape},
                      {"sparse", input.sparse},
                      {"index_bound", input.indexBound != 0 ? Json(input.indexBound) : Json(nullptr)}});
    addRange(inputs.back(), input.range);
  }
  for (const abi::OutputSpec& output : interface.outputs) {
    outputs.push_back({{"name", output.name}, {"shape", output.shape}, {"signed", output.isSigned}});
    addRange(outputs.back(), output.range);
  }
  Json info{{"inputs", inputs},
            {"outputs", outputs},
            {"field", interface.field.programField().name},
            {"field_size", interface.field.programField().size().get_str()},
            {"extension", interface.field.degree()},
            {"protocol", nameOf(interface.protocol)},
            {"zero_knowledge", interface.zeroKnowledge},
            {"security_bits", abi::roundedBits(leastSecurity(interface))},
            {"proof_version", interface.proofVersion},
            {"earlier_versions", interface.earlierVersions},
            {"digest", toHex(interface.digest)}};
  if (interface.field.subfield)
    info["word_field"] = interface.field.base.name;
  more.addMembers(info);
  return console::oneLine(info) + "\n";
}

} // namespace spc::cli
