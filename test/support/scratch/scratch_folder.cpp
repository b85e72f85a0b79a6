#include "test/support/scratch/scratch_folder.h"

#include "runtime/base/text/excerpt.h"

#include <filesystem>
#include <fstream>

namespace spc::test {

void InScratchFolder::SetUp() {
  folder_ = testing::TempDir() + "spc-test-XXXXXX";
  ASSERT_NE(mkdtemp(folder_.data()), nullptr);
  std::filesystem::current_path(folder_);
}

void InScratchFolder::TearDown() {
  std::filesystem::current_path("/");
  std::filesystem::remove_all(folder_);
}

void InScratchFolder::save(const std::string& name, std::string_view bytes) {
  std::ofstream(name, std::ios::binary) << bytes;
}

std::string outcomeOf(const std::function<std::string()>& work) {
  try {
    return work();
  } catch (const UserError& error) {
    return text::render(error, "test", false);
  }
}

} // namespace spc::test
