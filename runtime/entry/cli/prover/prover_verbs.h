#pragma once

#include "runtime/abi/opening_plan.h"
#include "runtime/entry/cli/common/executable.h"

namespace spc::cli {

/// `prove`, `run` and `commit`, with the options that they parse. It must outlive them.
class ProverVerbs {
public:
  Verb prove();
  Verb run();
  Verb commit();

private:
  Result runProve(Session& session) const;
  Result runBoth(Session& session) const;
  Result runCommit(Session& session) const;
  console::Option secretOption();

  std::string outputPath_;
  /// `NAME=FILE`.
  console::Words secrets_;
  uint64_t openings_ = abi::defaultOpenings;
  bool force_ = false;
};

} // namespace spc::cli
