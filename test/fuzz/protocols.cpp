#include "runtime/argument/prover/prove.h"
#include "runtime/argument/prover/secret_file.h"
#include "runtime/argument/verifier/verify.h"
#include "runtime/base/host/output_file.h"
#include "runtime/ipcp/net/frame.h"
#include "test/fuzz/target.h"

#include <algorithm>

extern "C" const spc::abi::Image spc_image;

namespace spc::fuzz {
namespace {

Bytes toBytes(std::string_view text) { return {text.begin(), text.end()}; }

/// One honest run of program.spc.
class Honest {
public:
  static const Honest& run() {
    static const Honest honest;
    return honest;
  }

  Bytes prove(const Bytes& secret) const {
    Progress progress;
    Inputs inputs{{"weight", ones()}, {"pay", ones()}, {"bonus", ones()}};
    return argument::prove(program, std::move(inputs), {{"pay", {secret, [](uint64_t, uint64_t) {}}}},
                           progress)
        .proof;
  }

  /// Nothing but the honest pair may be accepted.
  void verify(const Bytes& someCommitment, const Bytes& someProof) const {
    Progress progress;
    argument::verify(program, {{"weight", ones()}}, {{"pay", someCommitment}}, someProof, progress);
    SPC_ASSERT(someCommitment == published.commitment && someProof == proof);
  }

  Program program{spc_image};
  argument::Published published = argument::commit(program, "pay", ones(), 1);
  Bytes proof = prove(published.secret);

private:
  static abi::TableData ones() {
    WritableBuffer words(5 * sizeof(uint64_t));
    abi::TableData table{words};
    for (size_t at = 0; at < table.words.size(); at += sizeof(uint64_t))
      words.data()[at] = 1;
    return table;
  }
};

/// A frame has one encoding.
void decodeFrame(std::string_view bytes) {
  constexpr uint64_t mostElements = 64;
  ipcp::Frame frame = ipcp::decode(host::asBytes(bytes), Honest::run().program.field(), mostElements);
  SPC_ASSERT(bytes.starts_with(host::asText(ipcp::encode(frame))));
}

std::vector<std::string> frameSeeds() {
  const Field& field = Honest::run().program.field();
  ipcp::Frame query{ipcp::Frame::Kind::Query, 1, 2, Table::of(field, {field.one(), field.nth(7)})};
  ipcp::Frame stop{.kind = ipcp::Frame::Kind::Stop, .text = "a reason"};
  return {std::string(host::asText(ipcp::encode(query))), std::string(host::asText(ipcp::encode(stop)))};
}

std::vector<std::string> seedOf(const Bytes& bytes) { return {std::string(host::asText(bytes))}; }

} // namespace

Targets protocolTargets() {
  auto honest = Honest::run;
  return {{"frame", {decodeFrame, frameSeeds}},
          {"proof",
           {[=](std::string_view bytes) { honest().verify(honest().published.commitment, toBytes(bytes)); },
            [=] { return seedOf(honest().proof); }}},
          {"commitment",
           {[=](std::string_view bytes) { honest().verify(toBytes(bytes), honest().proof); },
            [=] { return seedOf(honest().published.commitment); }}},
          // The container's checksum would stop nearly all changes to a secret, so the two are fuzzed apart.
          {"secret",
           {[=](std::string_view bytes) { honest().prove(toBytes(bytes)); },
            [=] { return seedOf(honest().published.secret); }}},
          {"secret_file",
           {[](std::string_view bytes) { argument::SecretFile(fileHolding(bytes)).spend(148, 1000); },
            [] { return std::vector{argument::encodeSecretFile({{1, 2, 3}, 148})}; }}}};
}

} // namespace spc::fuzz
