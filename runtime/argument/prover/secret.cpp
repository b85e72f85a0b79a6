#include "runtime/argument/prover/secret.h"

#include "runtime/argument/commitment/published.h"
#include "runtime/argument/prover/committed_rows.h"
#include "runtime/argument/prover/prove.h"
#include "runtime/core/tables/padding.h"

#include "runtime/abi/argument_plan.h"

#include <fmt/core.h>

namespace spc::argument {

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
  unsigned securityBits = abi::deserialise<abi::ArgumentPlan>(program.protocolPlan()).requiredBits;
  std::optional<abi::OpeningPlan> plan;
  if (openings != 0 && openings <= abi::mostBlinders)
    plan = abi::planOpening(goalOf(program.interface(), securityBits), table->bits, openings);
  if (!plan || plan->security(field.size()) < securityBits * abi::oneBit)
    throw UserError(fmt::format("cannot commit to '{}' for {} openings at {} bits of security; ask for fewer",
                                name, openings, securityBits));

  Secret secret{CipherRandom().seed()};
  CommittedRows rows(padTable(table->axes, storeSpellings(program.field(), std::move(data.words))),
                     plan->levels[0], secret.key);
  secret.commitment =
      Commitment{Commitment::subjectOf(field.base, table->axes), plan->levels[0], rows.root()}.encode();
  return {secret.commitment, secret.encode()};
}

} // namespace spc::argument
