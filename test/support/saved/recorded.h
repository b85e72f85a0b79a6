#pragma once

#include "compiler/driver/pipeline.h"

#include <filesystem>

// A *recorded case* is a frozen program, its options, and the digest that a release gave it.
// docs/formats.md describes the files under "Saved files".
namespace spc::test {

struct RecordedCase {
  /// In hexadecimal.
  std::string digest;
  /// BUNDLE/PROGRAM and then the options, as `spc build` takes them.
  std::string command;
};

/// test/saved in the source tree.
std::filesystem::path savedFolder();

/// The rows of a digests.txt.
std::vector<RecordedCase> readRecordedCases(const std::filesystem::path& table);
/// Those that the release of this proof version recorded.
std::vector<RecordedCase> recordedCases(uint32_t version);

/// The bundles of test/saved/frozen, unpacked into a temporary folder for as long as this lives.
class FrozenPrograms {
public:
  FrozenPrograms();
  FrozenPrograms(const FrozenPrograms&) = delete;
  FrozenPrograms& operator=(const FrozenPrograms&) = delete;
  ~FrozenPrograms();

  std::string pathOf(const RecordedCase& recorded) const;
  static driver::BuildOptions optionsOf(const RecordedCase& recorded, uint32_t version);
  /// Compiles the case as far as its plan.
  driver::Product plan(const RecordedCase& recorded, uint32_t version) const;

private:
  std::filesystem::path folder_;
};

} // namespace spc::test
