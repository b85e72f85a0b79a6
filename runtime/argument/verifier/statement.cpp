#include "runtime/argument/verifier/statement.h"

#include "runtime/abi/evaluation_plan.h"

#include <fmt/core.h>

namespace spc::argument {
namespace {

/// Of the header itself. The proof version that it holds says how to read the rest.
constexpr uint32_t headerFormat = 1;

/// The start of the file, byte for byte.
struct ProofHeader {
  std::array<char, 8> magic = {'s', 'p', 'c', '-', 'p', 'r', 'f', '\n'};
  uint32_t format = headerFormat, proofVersion = 0;
  Digest program{};
};
static_assert(sizeof(ProofHeader) == abi::proofHeaderBytes);

template <class T>
ByteSpan bytesOf(const T* values, size_t count) {
  return {reinterpret_cast<const uint8_t*>(values), count * sizeof(T)};
}

std::string whyNotVerified(const abi::Interface& interface, uint32_t version) {
  std::string start = fmt::format("the proof has proof version {}", version);
  if (version < abi::firstProofVersion || version > abi::latestProofVersion)
    return start + ", which this release does not know: it is damaged, or needs a newer spc";
  auto omitted = std::ranges::find(interface.omittedVersions, version, &abi::OmittedVersion::number);
  if (omitted != interface.omittedVersions.end())
    return start + ", which this verifier leaves out: " + omitted->reason;
  return fmt::format("{}, and this verifier was built for version {} alone: build it without "
                     "--proof-version, or with --proof-version {}",
                     start, interface.proofVersion, version);
}

} // namespace

Bytes proofHeader(const abi::Interface& interface) {
  ProofHeader header{.proofVersion = interface.proofVersion, .program = interface.digest};
  ByteSpan bytes = bytesOf(&header, 1);
  return {bytes.begin(), bytes.end()};
}

std::optional<uint32_t> proofVersionOf(ByteSpan proof) {
  if (proof.size() < sizeof(ProofHeader))
    return std::nullopt;
  uint32_t version = 0;
  std::memcpy(&version, proof.data() + offsetof(ProofHeader, proofVersion), sizeof version);
  return version;
}

void receiveHeader(Transcript& transcript, const abi::Interface& interface) {
  ProofHeader header;
  if (!std::ranges::equal(transcript.receive(header.magic.size()),
                          bytesOf(header.magic.data(), header.magic.size())))
    throw Refusal(Check::Magic, "the file is not an spc proof");
  for (uint32_t* number : {&header.format, &header.proofVersion})
    std::memcpy(number, transcript.receive(sizeof *number).data(), sizeof *number);
  if (header.format != headerFormat)
    throw Refusal(Check::Version,
                  fmt::format("the proof has format version {}, and this verifier reads version {}: build "
                              "it with a newer spc",
                              header.format, headerFormat));
  if (header.proofVersion != interface.proofVersion)
    throw Refusal(Check::Version, whyNotVerified(interface, header.proofVersion));
  if (transcript.receiveDigest() != interface.digest)
    throw Refusal(Check::Program,
                  "the proof is for another program, or for this one built with other sizes or options");
}

void bindStatement(Transcript& transcript, const abi::Interface& interface, const Inputs& inputs,
                   const Commitments& commitments) {
  for (const abi::InputSpec& spec : interface.inputs) {
    if (spec.visibility == abi::Visibility::Committed)
      transcript.bind(commitments.at(spec.name));
    if (spec.visibility != abi::Visibility::Public)
      continue;
    auto given = inputs.find(spec.name);
    if (given == inputs.end())
      throw UserError("the input '" + spec.name + "' is missing");
    const abi::TableData& data = given->second;
    if (spec.sparse) {
      uint64_t count = data.positions.size();
      transcript.bind(bytesOf(&count, 1));
      transcript.bind(bytesOf(data.positions.data(), count));
    }
    transcript.bind({data.words.data(), data.words.size()});
  }
}

Setting settingOf(const Program& program, const Commitments& commitments) {
  const abi::Interface& interface = program.interface();
  Setting setting{abi::deserialise<abi::ArgumentPlan>(program.protocolPlan()), {}, interface.securityBits};
  const std::vector<abi::TablePlan>& tables = program.evaluation().tables;
  for (abi::TableId id = 0; id < tables.size(); ++id) {
    if (tables[id].method != abi::Method::Input ||
        interface.inputs[tables[id].input].visibility != abi::Visibility::Committed)
      continue;
    auto given = commitments.find(tables[id].name);
    if (given == commitments.end())
      throw UserError("the commitment for '" + tables[id].name + "' is missing");
    setting.published[id] = Commitment::decode(given->second, given->first, interface.field, tables[id].axes,
                                               interface.inputs[tables[id].input].range);
  }
  for (abi::Tree& tree : setting.plan.trees) {
    if (!tree.isPublished)
      continue;
    abi::TableId id = tree.tables[0].table;
    tree.opening = setting.published[id].opening(tables[id].name, interface, setting.plan);
    setting.securityBits =
        std::min(setting.securityBits, abi::toDouble(securityOf(tree.opening, interface, setting.plan)));
  }
  return setting;
}

} // namespace spc::argument
