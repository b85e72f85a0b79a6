#include "compiler/driver/cache.h"

#include "compiler/driver/pipeline.h"
#include "runtime/base/host/output_file.h"
#include "runtime/base/text/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

namespace spc::driver {
namespace {

constexpr uint64_t maxCacheBytes = uint64_t{512} << 20;

std::string chosenCacheFolder() {
  static constexpr std::pair<const char*, const char*> places[] = {
      {"SPC_CACHE", ""}, {"XDG_CACHE_HOME", "/spc"}, {"HOME", "/.cache/spc"}};
  for (auto [setting, below] : places)
    if (const char* value = std::getenv(setting); value != nullptr && *value != 0)
      return std::string(value) + below;
  return {};
}

/// It follows the executable in an entry, where the loader ignores it.
std::string sealOf(const Digest& key, std::string_view executable) {
  return std::string(host::asText(Sha256().add(key).add(executable).finish()));
}

} // namespace

Digest cacheKey(const std::string& program, const BuildOptions& options, const Defines& defines,
                const std::vector<syntax::FileRead>& filesRead, const Runtime& runtime) {
  abi::Encoder parts;
  parts.put(options);
  // Messages in the executable name the program as it was given.
  parts.put(std::vector{program, describeTarget(options), runtime.linker});
  parts.put(runtime.flags);
  parts.put(defines.size());
  for (const auto& [name, value] : defines)
    parts.put(std::vector{name, value});
  parts.put(filesRead.size());
  for (const syntax::FileRead& file : filesRead) {
    parts.put(file.path);
    // The executable protects the file that a link led to.
    std::error_code gone;
    parts.put(std::filesystem::canonical(file.path, gone).string());
    parts.put(file.digest);
  }
  std::vector<std::string> tools = runtime.archives;
  tools.emplace_back("/proc/self/exe");
  for (const std::string& path : tools)
    parts.put(Sha256().add(text::readFile(path, UINT64_MAX)).finish());
  return Sha256().add(parts.bytes).finish();
}

Cache::Cache() {
  std::string folder = chosenCacheFolder();
  std::error_code ignored;
  std::filesystem::create_directories(std::filesystem::path(folder + "/").parent_path().parent_path(),
                                      ignored);
  mkdir(folder.c_str(), 0700);
  struct stat status{};
  if (stat(folder.c_str(), &status) == 0 && status.st_uid == geteuid() && (status.st_mode & S_IWOTH) == 0)
    folder_ = folder;
}

std::string Cache::pathOf(const Digest& key) const { return folder_ + "/" + toHex(key); }

std::optional<std::string> Cache::find(const Digest& key) const try {
  if (folder_.empty())
    return std::nullopt;
  std::string entry = text::readFile(pathOf(key), maxCacheBytes);
  std::string executable = entry.substr(0, entry.size() - std::min(entry.size(), sizeof(Digest)));
  if (!entry.ends_with(sealOf(key, executable)))
    return std::nullopt;
  utimensat(AT_FDCWD, pathOf(key).c_str(), nullptr, 0);
  return executable;
} catch (const UserError&) {
  return std::nullopt;
}

bool Cache::store(const Digest& key, const std::string& executable) const try {
  if (folder_.empty())
    return false;
  prune();
  host::OutputFile file(pathOf(key), host::OutputFile::Access::Executable);
  file.write(executable);
  file.write(sealOf(key, executable));
  file.publish();
  return true;
} catch (const UserError&) {
  return false;
}

void Cache::prune() const {
  namespace fs = std::filesystem;
  // Another run may be removing the same files, so no failure here matters.
  std::error_code ignored;
  std::vector<std::pair<fs::file_time_type, fs::path>> entries;
  for (fs::directory_iterator entry(folder_, ignored); entry != fs::directory_iterator();
       entry.increment(ignored)) {
    std::string name = entry->path().filename();
    if (name.size() == 2 * sizeof(Digest) && name.find_first_not_of("0123456789abcdef") == std::string::npos)
      entries.emplace_back(entry->last_write_time(ignored), entry->path());
  }
  std::ranges::sort(entries, std::greater());
  uint64_t kept = 0;
  for (const auto& [time, path] : entries) {
    uint64_t size = fs::file_size(path, ignored);
    kept += ignored ? 0 : size;
    if (kept > maxCacheBytes)
      fs::remove(path, ignored);
  }
}

} // namespace spc::driver
