#include "runtime/entry/cli/common/info.h"

#include "runtime/base/text/literals.h"
#include "runtime/entry/cli/common/executable.h"

#include <fmt/format.h>

namespace spc::cli {
namespace {

const char* keywordOf(abi::Visibility visibility) {
  static constexpr const char* keywords[] = {"input", "witness", "committed"};
  return keywords[static_cast<size_t>(visibility)];
}

const char* nameOf(abi::Protocol protocol) { return protocol == abi::Protocol::Ipcp ? "ipcp" : "argument"; }

std::string declaration(const std::string& name, const abi::Shape& shape) {
  return shape.empty() ? name : name + data::toString(shape);
}

} // namespace

std::string infoAsText(const abi::Interface& interface) {
  std::string text;
  auto row = [&](std::string_view term, std::string_view value) {
    text += fmt::format("{:16}{}\n", term, value);
  };
  for (const abi::InputSpec& input : interface.inputs)
    row(keywordOf(input.visibility),
        fmt::format("{}{}{}", input.sparse ? "sparse " : "", declaration(input.name, input.shape),
                    input.indexBound != 0 ? fmt::format(": {}", input.indexBound) : ""));
  for (const abi::OutputSpec& output : interface.outputs)
    row("output", (output.isSigned ? "signed " : "") + declaration(output.name, output.shape));
  row("field", interface.field.base.name);
  row("extension", fmt::format("degree {}", interface.field.degree()));
  row("protocol", nameOf(interface.protocol));
  row("zero knowledge", interface.zeroKnowledge ? "on" : "off");
  row("security", formatBits(interface.securityBits) + " bits");
  row("proof version", std::to_string(interface.proofVersion));
  row("digest", toHex(interface.digest));
  return text;
}

std::string infoAsJson(const abi::Interface& interface) {
  using console::jsonObject, text::quoteJson;
  auto boolean = [](bool value) { return value ? "true" : "false"; };
  console::Words inputs, outputs;
  for (const abi::InputSpec& input : interface.inputs)
    inputs.push_back(
        jsonObject({{"name", text::quoteJson(input.name)},
                    {"kind", text::quoteJson(keywordOf(input.visibility))},
                    {"shape", data::toString(input.shape)},
                    {"sparse", boolean(input.sparse)},
                    {"index_bound", input.indexBound != 0 ? std::to_string(input.indexBound) : "null"}}));
  for (const abi::OutputSpec& output : interface.outputs)
    outputs.push_back(jsonObject({{"name", text::quoteJson(output.name)},
                                  {"shape", data::toString(output.shape)},
                                  {"signed", boolean(output.isSigned)}}));
  return jsonObject({{"inputs", fmt::format("[{}]", fmt::join(inputs, ", "))},
                     {"outputs", fmt::format("[{}]", fmt::join(outputs, ", "))},
                     {"field", text::quoteJson(interface.field.base.name)},
                     {"field_size", text::quoteJson(interface.field.base.size().get_str())},
                     {"extension", std::to_string(interface.field.degree())},
                     {"protocol", text::quoteJson(nameOf(interface.protocol))},
                     {"zero_knowledge", boolean(interface.zeroKnowledge)},
                     {"security_bits", formatBits(interface.securityBits)},
                     {"proof_version", std::to_string(interface.proofVersion)},
                     {"digest", text::quoteJson(toHex(interface.digest))}}) +
         "\n";
}

} // namespace spc::cli
