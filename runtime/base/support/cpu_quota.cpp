#include "runtime/base/support/cpu_quota.h"

#include <algorithm>
#include <climits>
#include <filesystem>
#include <fstream>
#include <sstream>

// A control group is a folder in a mounted hierarchy, and may use `quota` microseconds of CPU time in each
// `period`. Version 2 has one hierarchy, and version 1 has one for each set of controllers. A machine may
// have both. The formats are in the manual pages cgroups(7) and proc(5).
namespace spc {
namespace {

namespace fs = std::filesystem;

enum class CgroupVersion { One, Two };

bool listsCpu(const std::string& controllers) {
  return ("," + controllers + ",").find(",cpu,") != std::string::npos;
}

/// Lines are `NUMBER:CONTROLLERS:PATH`, and version 2 lists no controllers.
std::optional<fs::path> ownGroup(const std::string& root, CgroupVersion version) {
  std::ifstream lines(root + "/proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(lines, number, ':') &&
                                              std::getline(lines, controllers, ':') &&
                                              std::getline(lines, path);)
    if (version == CgroupVersion::Two ? controllers.empty() : listsCpu(controllers))
      return path;
  return std::nullopt;
}

/// The table of mounts writes a space as `\040`, and a backslash likewise.
std::string withoutOctalEscapes(std::string word) {
  constexpr size_t digits = 3;
  for (size_t at = 0; (at = word.find('\\', at)) != std::string::npos; ++at)
    word.replace(at, 1 + digits, 1,
                 static_cast<char>(std::strtol(word.substr(at + 1, digits).c_str(), nullptr, 8)));
  return word;
}

struct CgroupMount {
  CgroupVersion version;
  /// A container may be shown only the part of the hierarchy from `topGroup` down.
  fs::path topGroup, folder;
};

/// A line is `ID PARENT DEVICE TOP FOLDER ... - TYPE SOURCE OPTIONS`.
std::optional<CgroupMount> cpuMountIn(const std::string& line) {
  std::istringstream words(line);
  std::string skipped, top, folder, type, options;
  words >> skipped >> skipped >> skipped >> top >> folder;
  while (words >> skipped && skipped != "-") {
  }
  words >> type >> skipped >> options;
  if (type != "cgroup2" && (type != "cgroup" || !listsCpu(options)))
    return std::nullopt;
  return CgroupMount{.version = type == "cgroup2" ? CgroupVersion::Two : CgroupVersion::One,
                     .topGroup = withoutOctalEscapes(top),
                     .folder = withoutOctalEscapes(folder)};
}

/// A group with no quota has `max` in its place, or -1 in version 1.
std::optional<unsigned> quotaOfGroup(const fs::path& folder, CgroupVersion version) {
  int64_t quota = 0, period = 0;
  if (version == CgroupVersion::Two) {
    std::ifstream(folder / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0)
    return std::nullopt;
  return std::min<int64_t>((quota - 1) / period + 1, UINT_MAX);
}

} // namespace

std::optional<unsigned> cpuQuota(const std::string& root) {
  std::optional<unsigned> tightest;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    std::optional<CgroupMount> mount = cpuMountIn(line);
    std::optional<fs::path> group = mount ? ownGroup(root, mount->version) : std::nullopt;
    if (!mount || !group)
      continue;
    fs::path below = group->lexically_relative(mount->topGroup);
    if (below.empty() || *below.begin() == "..")
      continue;
    fs::path folder = root + mount->folder.string();
    for (const fs::path& step : "." / below) {
      folder /= step;
      if (std::optional<unsigned> cores = quotaOfGroup(folder, mount->version))
        tightest = std::min(*cores, tightest.value_or(UINT_MAX));
    }
  }
  return tightest;
}

} // namespace spc
