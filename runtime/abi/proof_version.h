#pragma once

#include "runtime/abi/decisions.h"

#include <memory>
#include <string>
#include <vector>

namespace spc::abi {

/// The version that one compilation follows, from the elaborator to the opening search. Its copies share a
/// record of the decisions that were asked for, which shows how other versions would treat the program.
class ProofVersion {
public:
  explicit ProofVersion(uint32_t number);
  ProofVersion() : ProofVersion(latestProofVersion) {}

  uint32_t number() const { return number_; }

  /// Ask last, once the answer is known to matter: asking says that this program depends on it.
  bool has(const Decision& decision) const;
  /// Whether nothing so far has depended on the version.
  bool isUnasked() const { return asked_->empty(); }
  /// What version `number` gets wrong among the decisions asked for, each as a sentence without its stop.
  std::vector<std::string> lacksOf(uint32_t number) const;

private:
  uint32_t number_;
  std::shared_ptr<std::vector<const Decision*>> asked_;
};

} // namespace spc::abi
