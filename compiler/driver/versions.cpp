#include "compiler/driver/versions.h"

#include "compiler/ipcp/plan_ipcp.h"
#include "compiler/passes/pipeline.h"

#include <fmt/format.h>

namespace spc::driver {
namespace {

plan::Options planOptions(const BuildOptions& options, const abi::ProofVersion& version) {
  plan::Options chosen{.extension = options.extension, .version = version, .favour = options.favour};
  chosen.securityBits =
      options.securityBits.value_or(options.protocol == abi::Protocol::Ipcp ? 1 : chosen.securityBits);
  if (options.zeroKnowledge)
    chosen.zeroKnowledge = *options.zeroKnowledge ? plan::ZeroKnowledge::On : plan::ZeroKnowledge::Off;
  return chosen;
}

/// Nothing if the program does not compile in that version. The user has seen the latest version's warnings.
std::optional<plan::Plan> planInVersion(const CompiledProgram& program, const BuildOptions& options,
                                        const abi::ProofVersion& version) try {
  if (program.sharedCircuit != nullptr)
    return planFor(options, version, *program.sharedCircuit);
  elaborate::Options settings = program.settings;
  settings.version = version;
  syntax::Diagnostics unshown;
  std::optional<ir::Circuit> written =
      elaborate::elaborate(program.module, settings, program.sources, unshown);
  if (!written)
    return std::nullopt;
  return planFor(options, version, lowerFor(options, version, std::move(*written)));
} catch (const ir::CircuitError&) {
  return std::nullopt;
} catch (const UserError&) {
  return std::nullopt;
}

/// One command line or call serves every version, so they must take and give the same tables.
bool haveSameTables(const abi::Interface& a, const abi::Interface& b) {
  return abi::serialise(a.inputs) == abi::serialise(b.inputs) &&
         abi::serialise(a.outputs) == abi::serialise(b.outputs);
}

} // namespace

ir::Circuit lowerFor(const BuildOptions& options, const abi::ProofVersion& version, ir::Circuit circuit) {
  return passes::lowerForArgument(std::move(circuit),
                                  {.optimise = options.optimise,
                                   .version = version,
                                   .isArgument = options.protocol == abi::Protocol::Argument});
}

plan::Plan planFor(const BuildOptions& options, const abi::ProofVersion& version,
                   const ir::Circuit& circuit) {
  if (options.protocol == abi::Protocol::Ipcp)
    return ipcp::planIpcp(circuit, planOptions(options, version), options.ipcp);
  if (options.proofVersion && options.favour == abi::Favour::Size &&
      !version.has(abi::decisions::compactOpenings))
    throw UserError(fmt::format("proof version {} has no --favour size", version.number()));
  return plan::planArgument(circuit, planOptions(options, version));
}

std::vector<std::string> lacksOf(const plan::Plan& plan, const BuildOptions& options,
                                 const abi::ProofVersion& version) {
  std::vector<std::string> lacks = version.lacksOf(version.number());
  unsigned wanted = planOptions(options, version).securityBits;
  if (options.protocol == abi::Protocol::Argument && plan.interface.securityBits < wanted)
    lacks.push_back(fmt::format("proof version {} gives this program {} bits of security, and not {}",
                                version.number(), abi::formatBits(plan.interface.securityBits), wanted));
  return lacks;
}

std::vector<plan::Plan> planEarlierVersions(const CompiledProgram& program, const BuildOptions& options,
                                            abi::Interface& latest) {
  std::vector<plan::Plan> plans;
  for (uint32_t number = latest.proofVersion - 1; number >= abi::firstProofVersion; --number) {
    // What the latest version asked for may already rule this one out.
    std::vector<std::string> lacks = program.settings.version.lacksOf(number);
    if (lacks.empty()) {
      abi::ProofVersion version(number);
      std::optional<plan::Plan> plan = planInVersion(program, options, version);
      if (!plan || !haveSameTables(plan->interface, latest)) {
        latest.omittedVersions.push_back({number, "the program does not compile in that version"});
        continue;
      }
      lacks = lacksOf(*plan, options, version);
      if (lacks.empty()) {
        latest.earlierVersions.push_back(number);
        double bits = plan->interface.securityBits;
        latest.earlierSecurityBits = std::min(latest.earlierSecurityBits.value_or(bits), bits);
        plans.push_back(std::move(*plan));
        continue;
      }
    }
    latest.omittedVersions.push_back(
        {number, fmt::format("{}; to check it all the same, build with --proof-version {}",
                             fmt::join(lacks, "; "), number)});
  }
  return plans;
}

} // namespace spc::driver
