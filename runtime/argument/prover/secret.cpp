#include "runtime/argument/prover/secret.h"

#include "runtime/argument/commitment/published.h"
#include "runtime/argument/prover/committed_rows.h"
#include "runtime/argument/prover/prove.h"
#include "runtime/core/algebra/subfield.h"
#include "runtime/core/tables/padding.h"

#include "runtime/abi/argument_plan.h"

#include <fmt/core.h>

namespace spc::argument {
namespace {

/// Throws UserError, with the most openings that would do, if no code has room for the blinders.
abi::Level firstLevel(const Program& program, const std::string& name, unsigned bits, uint64_t openings) {
  auto plan = abi::deserialise<abi::ArgumentPlan>(program.protocolPlan());
  auto levelFor = [&](uint64_t count) -> std::optional<abi::Level> {
    if (count == 0 || count > abi::mostBlinders)
      return std::nullopt;
    auto opening = abi::planCommitment(goalOf(program.interface(), plan), bits, count);
    if (!opening || securityOf(*opening, program.interface(), plan) < plan.requiredBits * abi::oneBit)
      return std::nullopt;
    return opening->levels[0];
  };
  if (std::optional<abi::Level> level = levelFor(openings))
    return *level;
  uint64_t allowed = 0;
  for (uint64_t refused = openings != 0 ? openings : abi::mostBlinders + 1; refused - allowed > 1;) {
    uint64_t middle = allowed + (refused - allowed) / 2;
    (levelFor(middle) ? allowed : refused) = middle;
  }
  throw UserError(fmt::format("cannot commit to '{}' for {} openings at {} bits of security; the most is {}",
                              name, openings, plan.requiredBits, allowed));
}

} // namespace

// The commitment's version also says how the key is used.
Bytes Secret::encode() const {
  Bytes bytes(key.size() + commitment.size());
  std::ranges::copy(commitment, std::ranges::copy(key, bytes.begin()).out);
  return bytes;
}

Secret Secret::decode(ByteSpan bytes, const std::string& name) {
  Secret secret;
  if (bytes.size() < secret.key.size())
    throw UserError("the secret for '" + name + "' is damaged");
  std::ranges::copy(bytes.first(secret.key.size()), secret.key.begin());
  secret.commitment.assign(bytes.begin() + secret.key.size(), bytes.end());
  return secret;
}

Published commit(const Program& program, const std::string& name, abi::TableData data, uint64_t openings) {
  const std::vector<abi::TablePlan>& tables = program.evaluation().tables;
  auto table = std::ranges::find_if(
      tables, [&](const abi::TablePlan& t) { return t.method == abi::Method::Input && t.name == name; });
  if (table == tables.end() ||
      program.interface().inputs[table->input].visibility != abi::Visibility::Committed)
    throw UserError("the program has no committed table '" + name + "'");

  const abi::FieldSpec& field = program.interface().field;
  Table entries = keepSpellings(program.field(), table->axes, table->storage, std::move(data.words));
  Table words = field.subfield ? packEntries(entries) : entries;
  abi::Level level = firstLevel(program, name, ceilLog2(words.size()), openings);
  Secret secret{CipherRandom().seed()};
  CommittedRows rows(words, level, secret.key);
  secret.commitment = Commitment{Commitment::subjectOf(field.programField(), table->axes,
                                                       program.interface().inputs[table->input].range),
                                 level, rows.root()}
                          .encode();
  return {secret.commitment, secret.encode()};
}

} // namespace spc::argument
