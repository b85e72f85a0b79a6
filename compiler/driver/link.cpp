#include "compiler/driver/link.h"

#include "compiler/driver/subprocess.h"
#include "runtime/base/host/output_file.h"
#include "runtime/base/text/file.h"

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

namespace spc::driver {
namespace {

std::string scratchFolder() {
  std::error_code unusable;
  std::filesystem::path folder = std::filesystem::temp_directory_path(unusable);
  return unusable ? "/tmp" : std::filesystem::absolute(folder);
}

void writeScratch(const host::TemporaryPath& path, std::string_view bytes) {
  host::OutputFile file(path.path(), host::OutputFile::Access::OwnerOnly);
  file.write(bytes);
  file.publish();
}

} // namespace

std::string link(const std::string& object, const Runtime& runtime,
                 const std::optional<SharedLibrary>& library) {
  std::string folder = scratchFolder();
  host::TemporaryPath input(folder), output(folder), versionScript(folder);
  writeScratch(input, object);
  std::vector<std::string> command{runtime.linker, "-o", output.path()};
  auto toLinker = [&](const std::string& word) { command.insert(command.end(), {"-Xlinker", word}); };
  if (access(SPC_LLVM_TOOLS "/ld.lld", X_OK) == 0)
    command.insert(command.end(), {"-B" SPC_LLVM_TOOLS, "-fuse-ld=lld"});
  if (library) {
    // All else stays local, so that several programs can share a process.
    std::string exported;
    for (const auto& [name, function] : library->exports) {
      exported += name + "; ";
      toLinker("--undefined=" + function);
      toLinker(fmt::format("--defsym={}={}", name, function));
    }
    writeScratch(versionScript, fmt::format("{{ global: {} local: *; }};\n", exported));
    command.emplace_back("-shared");
    toLinker("--version-script=" + versionScript.path());
    toLinker("-soname=" + library->fileName);
  }
  for (const char* word : {"--gc-sections", "--as-needed", input.path().c_str(), "--start-group"})
    toLinker(word);
  command.insert(command.end(), runtime.archives.begin(), runtime.archives.end());
  toLinker("--end-group");
  command.insert(command.end(), runtime.flags.begin(), runtime.flags.end());
  runLinker(command);
  return text::readFile(output.path(), UINT64_MAX);
}

} // namespace spc::driver
