#include "runtime/base/host/output_file.h"

#include "runtime/base/support/errors.h"
#include "runtime/base/text/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <utility>

namespace spc::host {
namespace {

std::string folderOf(const std::string& path) {
  std::string folder = std::filesystem::path(path).parent_path();
  return folder.empty() ? "." : folder;
}

/// So that a new name survives a power cut. Not every file system can, and the data is safe either way.
void syncFolder(const std::string& folder) {
  if (int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
}

/// The shell has opened the file behind such a name, perhaps to add to it.
bool namesOpenStream(const std::string& path) {
  return path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd/");
}

bool renameWithoutReplacing(const char* from, const char* to) {
  if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
    return true;
  return (errno == EINVAL || errno == ENOSYS) && link(from, to) == 0;
}

} // namespace

void writeAll(int descriptor, std::string_view bytes, const std::string& path) {
  while (!bytes.empty()) {
    ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0)
      bytes.remove_prefix(written);
    else if (errno != EINTR)
      text::failOnFile("write", path);
  }
}

void requireDistinct(const std::string& output, const std::string& input) {
  std::error_code absent;
  if (std::filesystem::is_regular_file(output, absent) && std::filesystem::equivalent(output, input, absent))
    throw UserError("this file is an input, so it will not be overwritten", output);
}

OutputFile::OutputFile(std::string path, Access access, Existing existing)
    : path_(std::move(path)), destination_(path_), existing_(existing) {
  if (path_.empty())
    throw UserError("an output file's name is empty");
  struct stat old{};
  bool exists = stat(path_.c_str(), &old) == 0;
  if (exists && existing == Existing::Refuse)
    throw UserError("the file exists, and will not be overwritten", path_,
                    "help: choose another name, or pass --force");
  if (exists && (!S_ISREG(old.st_mode) || namesOpenStream(path_))) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  } else {
    if (exists && faccessat(AT_FDCWD, path_.c_str(), W_OK, AT_EACCESS) != 0 && errno != ETXTBSY)
      text::failOnFile("write", path_);
    std::error_code unresolved;
    if (std::string resolved = std::filesystem::canonical(path_, unresolved); !unresolved)
      destination_ = resolved;
    mode_t mode = access == Access::OwnerOnly ? 0600 : access == Access::Executable ? 0777 : 0666;
    if (exists && access == Access::Ordinary)
      mode = old.st_mode & 0666;
    draft_.emplace(folderOf(destination_));
    descriptor_ = open(draft_->path().c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  }
  if (descriptor_ < 0)
    text::failOnFile("write", path_);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0)
    close(descriptor_);
}

void OutputFile::finish() {
  if (descriptor_ < 0)
    return;
  if ((draft_ && fsync(descriptor_) != 0) || close(std::exchange(descriptor_, -1)) != 0)
    text::failOnFile("write", path_);
}

void OutputFile::publish() {
  finish();
  if (!draft_)
    return;
  const char *from = draft_->path().c_str(), *to = destination_.c_str();
  if (!(existing_ == Existing::Replace ? std::rename(from, to) == 0 : renameWithoutReplacing(from, to)))
    text::failOnFile("write", path_);
  draft_.reset();
  syncFolder(folderOf(destination_));
}

} // namespace spc::host
