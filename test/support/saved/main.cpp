// spc-digests VERSION TABLE: prints the digests.txt that this build gives the cases of an earlier one.
// A case that it refuses under that version is left out, and named on standard error.

#include "runtime/base/support/errors.h"
#include "runtime/base/support/sha256.h"
#include "test/support/saved/recorded.h"

#include <iostream>

namespace spc::test {
namespace {

void record(const FrozenPrograms& programs, const RecordedCase& recorded, uint32_t version) {
  std::optional<std::string> refusal;
  try {
    driver::Product product = programs.plan(recorded, version);
    refusal = product.error;
    if (!refusal)
      std::cout << toHex(product.interface.digest) << ' ' << recorded.command << '\n';
  } catch (const UserError& error) {
    refusal = error.what();
  }
  if (refusal)
    std::cerr << "left out " << recorded.command << ": " << *refusal << '\n';
}

} // namespace
} // namespace spc::test

int main(int count, char** words) try {
  if (count != 3)
    throw spc::UserError("usage: spc-digests VERSION TABLE");
  spc::test::FrozenPrograms programs;
  for (const spc::test::RecordedCase& recorded : spc::test::readRecordedCases(words[2]))
    spc::test::record(programs, recorded, std::stoul(words[1]));
  return 0;
} catch (const std::exception& error) {
  std::cerr << "spc-digests: " << error.what() << '\n';
  return 2;
}
