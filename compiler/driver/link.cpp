#include "compiler/driver/link.h"

#include "compiler/codegen/blob_object.h"
#include "compiler/driver/subprocess.h"
#include "runtime/base/host/output_file.h"
#include "runtime/base/text/file.h"

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <list>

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

std::string link(const std::vector<std::string_view>& objects, const Runtime& runtime,
                 const std::optional<SharedLibrary>& library) {
  std::string folder = scratchFolder();
  host::TemporaryPath output(folder), versionScript(folder);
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
  toLinker("--gc-sections");
  toLinker("--as-needed");
  std::list<host::TemporaryPath> inputs;
  for (std::string_view object : objects) {
    writeScratch(inputs.emplace_back(folder), object);
    toLinker(inputs.back().path());
  }
  toLinker("--start-group");
  command.insert(command.end(), runtime.archives.begin(), runtime.archives.end());
  toLinker("--end-group");
  command.insert(command.end(), runtime.flags.begin(), runtime.flags.end());
  runLinker(command);
  return text::readFile(output.path(), UINT64_MAX);
}

} // namespace

abi::BuildInputs buildInputs(const Product& product, const Runtime& runtime) {
  std::vector<std::string> names = runtime.archives;
  names.emplace_back("/proc/self/exe");
  for (const syntax::FileRead& file : product.filesRead)
    names.push_back(file.path);
  // A name such as /dev/stdin will mean something else to the executable.
  abi::BuildInputs inputs;
  for (const std::string& name : names) {
    std::error_code gone;
    if (std::filesystem::path path = std::filesystem::canonical(name, gone); !gone)
      inputs.paths.push_back(path);
  }
  return inputs;
}

std::string linkExecutable(const Product& product, const BuildOptions& options, const Runtime& runtime) {
  std::string inputs = codegen::generateBlobObject(
      abi::serialise(buildInputs(product, runtime)),
      {.cpu = options.cpu, .triple = options.triple, .symbol = "spc_build_inputs"});
  return link({product.content, inputs}, runtime, std::nullopt);
}

std::string linkLibrary(const Product& product, const Runtime& runtime, const SharedLibrary& library) {
  return link({product.content}, runtime, library);
}

} // namespace spc::driver
