#include "runtime/base/host/destination.h"

#include "runtime/base/text/file.h"
#include "runtime/base/text/literals.h"

#include <linux/magic.h>
#include <sys/vfs.h>

#include <cerrno>
#include <climits>
#include <filesystem>

namespace spc::host {
namespace {

namespace fs = std::filesystem;

bool listsOpenFiles(const fs::path& folder) {
  struct statfs system{};
  return folder.filename() == "fd" && statfs(folder.c_str(), &system) == 0 &&
         system.f_type == PROC_SUPER_MAGIC;
}

/// `folder` is /proc/PID/fd or /proc/PID/task/THREAD/fd.
bool belongsToThisProcess(const fs::path& folder) {
  fs::path process = folder.parent_path();
  if (process.parent_path().filename() == "task")
    process = process.parent_path().parent_path();
  std::error_code absent;
  return process == fs::canonical(process.parent_path() / "self", absent);
}

Destination openFileAt(const fs::path& path) {
  Destination destination{.path = path, .isOpenFile = true};
  std::optional<uint64_t> number = text::parseCount(path.filename().native());
  if (number && *number <= INT_MAX && belongsToThisProcess(path.parent_path()))
    destination.ownDescriptor = static_cast<int>(*number);
  return destination;
}

} // namespace

std::string Destination::folder() const { return fs::path(path).parent_path(); }

// The last part of the name is followed one link at a time. `canonical` would fail on a dangling link, and
// would go through /proc/self/fd/1 to the file behind it.
Destination destinationOf(const std::string& name) {
  constexpr int mostLinks = 40; // As in Linux.
  fs::path path = name;
  std::error_code error;
  for (int links = 0; links <= mostLinks; ++links) {
    fs::path folder = fs::canonical(path.has_parent_path() ? path.parent_path() : ".", error);
    if (error)
      break;
    path = folder / path.filename();
    if (listsOpenFiles(folder))
      return openFileAt(path);
    std::error_code isNoLink;
    fs::path target = fs::read_symlink(path, isNoLink);
    if (isNoLink)
      return {.path = path};
    path = folder / target;
  }
  errno = error ? error.value() : ELOOP;
  text::failOnFile("write", name);
}

} // namespace spc::host
