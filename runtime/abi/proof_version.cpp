#include "runtime/abi/proof_version.h"

#include "runtime/base/support/errors.h"

#include <algorithm>

namespace spc::abi {

ProofVersion::ProofVersion(uint32_t number)
    : number_(number), asked_(std::make_shared<std::vector<const Decision*>>()) {
  SPC_ASSERT(number >= firstProofVersion && number <= latestProofVersion);
}

bool ProofVersion::has(const Decision& decision) const {
  if (std::ranges::find(*asked_, &decision) == asked_->end())
    asked_->push_back(&decision);
  return number_ >= decision.since;
}

std::vector<std::string> ProofVersion::lacksOf(uint32_t number) const {
  std::vector<std::string> lacks;
  for (const Decision* decision : *asked_)
    if (number < decision->since && !decision->lack.empty())
      lacks.push_back("proof version " + std::to_string(number) + " " + std::string(decision->lack));
  return lacks;
}

} // namespace spc::abi
