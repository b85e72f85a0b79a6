#include "runtime/entry/cli/prover/prover_verbs.h"

#include "runtime/argument/prover/prove.h"
#include "runtime/argument/prover/secret_file.h"
#include "runtime/argument/verifier/verify.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/entry/cli/verifier/verify_verb.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace spc::cli {
namespace {

constexpr std::string_view secretEnding = ".secret", commitmentEnding = ".commitment";

std::string withoutEnding(std::string path, std::string_view ending) {
  path.resize(path.size() - (path.ends_with(ending) ? ending.size() : 0));
  return path;
}

const abi::InputSpec& committedInput(const abi::Interface& interface, const std::string& name) {
  auto input = std::ranges::find(interface.inputs, name, &abi::InputSpec::name);
  if (input == interface.inputs.end() || input->visibility != abi::Visibility::Committed)
    throw UserError(text::quote(name) + " is not declared as a `committed` table");
  return *input;
}

/// By the table's name.
std::map<std::string, std::string> secretPaths(const abi::Interface& interface, const console::Words& words) {
  std::map<std::string, std::string> paths;
  for (const std::string& word : words) {
    auto [name, path] = data::splitAssignment(word, "--secret NAME=FILE");
    if (!paths.emplace(committedInput(interface, name).name, path).second)
      throw UserError(fmt::format("--secret is given twice for '{}'", name));
  }
  return paths;
}

argument::Opening openSecret(Session& session, const std::string& path) {
  session.files().protect(path);
  auto file = std::make_shared<argument::SecretFile>(path);
  Bytes secret = file->secret();
  if (file->isReadableByOthers())
    console::printError(text::printable(path) +
                        ": warning: other users can read this secret; run chmod 600 on it\n");
  return {std::move(secret), [file](uint64_t columns, uint64_t budget) { file->spend(columns, budget); }};
}

argument::Proved proveAsDemanded(Session& session, Inputs inputs, const argument::Openings& openings) {
  return argument::prove(session.program(), std::move(inputs), openings, session.progress(),
                         [&](const Outputs& outputs) { session.checkDemands(outputs); });
}

} // namespace

console::Option ProverVerbs::secretOption() {
  return console::listOption("--secret", "NAME=FILE", secrets_,
                             "The secret that `commit` wrote for a committed table");
}

Verb ProverVerbs::prove() {
  return {.name = "prove",
          .summary = "Write a proof, which carries the outputs",
          .examples = {"{inputs} -o claim.proof", "--inputs all.json -o claim.proof --quiet"},
          .options = {console::textOption("-o,--output", "PROOF", outputPath_, "Where to write the proof"),
                      secretOption()},
          .run = [this](Session& session) { return runProve(session); }};
}

Result ProverVerbs::runProve(Session& session) const {
  if (outputPath_.empty())
    throw UserError("prove needs -o PROOF, the file to write");
  host::OutputFile& file = session.files().create(outputPath_);
  argument::Openings openings;
  for (const auto& [name, path] : secretPaths(session.interface(), secrets_))
    openings[name] = openSecret(session, path);
  for (const abi::InputSpec& input : session.interface().inputs)
    if (input.visibility == abi::Visibility::Committed && !openings.contains(input.name))
      throw UserError(fmt::format("the secret of the committed table '{}' is not given", input.name), {},
                      fmt::format("help: pass --secret {}=STEM.secret, which `commit` writes", input.name));
  argument::Proved proved = proveAsDemanded(session, session.loadInputs(Session::Party::Prover), openings);
  file.write(host::asText(proved.proof));
  return resultOfProof("proved", std::move(proved.outputs), proved.proof.size(), proved.securityBits,
                       session.interface().proofVersion, session.interface().zeroKnowledge);
}

Verb ProverVerbs::run() {
  return {.name = "run",
          .summary = "Prove, verify the proof, and print the outputs",
          .examples = {"{inputs}"},
          .options = {console::textOption("-o,--output", "PROOF", outputPath_, "Keep the proof in this file"),
                      secretOption()},
          .run = [this](Session& session) { return runBoth(session); }};
}

Result ProverVerbs::runBoth(Session& session) const {
  host::OutputFile* file = outputPath_.empty() ? nullptr : &session.files().create(outputPath_);
  argument::Openings openings;
  argument::Commitments commitments;
  for (const auto& [name, path] : secretPaths(session.interface(), secrets_)) {
    openings[name] = openSecret(session, path);
    commitments[name] = readCommitment(session, withoutEnding(path, secretEnding).append(commitmentEnding));
  }
  Inputs inputs = session.loadInputs(Session::Party::Prover);
  for (const abi::InputSpec& input : session.interface().inputs) {
    if (input.visibility != abi::Visibility::Committed || openings.contains(input.name))
      continue;
    if (file != nullptr)
      throw UserError(fmt::format(
          "nobody could check the proof without a commitment to '{0}': pass --secret {0}=STEM.secret",
          input.name));
    // This commitment ends with the process, so it needs no count of openings.
    session.progress().time(Phase::Commit, [&] {
      argument::Published published =
          argument::commit(session.program(), input.name, inputs.at(input.name), 1);
      openings[input.name] = {std::move(published.secret), [](uint64_t, uint64_t) {}};
      commitments[input.name] = std::move(published.commitment);
    });
  }

  Inputs publicInputs = copyPublicInputs(session.interface(), inputs);
  Bytes proof = proveAsDemanded(session, std::move(inputs), openings).proof;
  argument::Accepted accepted =
      argument::verify(session.program(), std::move(publicInputs), commitments, proof, session.progress());
  if (file != nullptr)
    file->write(host::asText(proof));
  return resultOfProof("accepted", std::move(accepted.outputs), proof.size(), accepted.securityBits,
                       accepted.proofVersion, accepted.isZeroKnowledge);
}

Verb ProverVerbs::commit() {
  return {.name = "commit",
          .summary = "Commit to a `committed` table, to prove things about it later",
          .examples = {"table=table.csv -o table --openings 4"},
          .options = {console::textOption("-o,--output", "STEM", outputPath_,
                                          "Write STEM.commitment, to publish, and STEM.secret, to keep"),
                      console::numberOption(
                          "--openings", "N", 1, 1 << 20, [this](uint64_t count) { openings_ = count; },
                          fmt::format("How many proofs it is good for (default: {})", abi::defaultOpenings)),
                      console::flagOption("--force", force_,
                                          "Replace an earlier commitment, which can then never be opened")},
          .run = [this](Session& session) { return runCommit(session); }};
}

Result ProverVerbs::runCommit(Session& session) const {
  using Access = host::OutputFile::Access;
  console::Words names;
  for (const auto& [name, binding] : session.bindings())
    if (!binding.isMember)
      names.push_back(name);
  // A file of inputs may hold other tables too.
  if (names.empty())
    for (const abi::InputSpec& input : session.interface().inputs)
      if (input.visibility == abi::Visibility::Committed && session.bindings().contains(input.name))
        names.push_back(input.name);
  if (names.size() != 1 || outputPath_.empty())
    throw UserError("commit needs one committed table as NAME=FILE, and -o STEM");
  const abi::InputSpec& input = committedInput(session.interface(), names[0]);

  auto existing = force_ ? host::OutputFile::Existing::Replace : host::OutputFile::Existing::Refuse;
  host::OutputFile& secret =
      session.files().create(outputPath_ + std::string(secretEnding), Access::OwnerOnly, existing);
  host::OutputFile& commitment =
      session.files().create(outputPath_ + std::string(commitmentEnding), Access::Ordinary, existing);
  abi::TableData data = session.load(input);
  session.progress().time(Phase::Commit, [&] {
    argument::Published published =
        argument::commit(session.program(), input.name, std::move(data), openings_);
    secret.write(argument::encodeSecretFile({std::move(published.secret)}));
    commitment.write(host::asText(published.commitment));
  });
  return {.status = "committed",
          .summary = text::printable(fmt::format("publish {} and keep {} private; it is good for {} proof{}",
                                                 commitment.path(), secret.path(), openings_,
                                                 openings_ == 1 ? "" : "s")),
          .addMembers = [&, this](console::Json& report) {
            report["commitment"] = commitment.path();
            report["secret"] = secret.path();
            report["openings"] = openings_;
          }};
}

} // namespace spc::cli
