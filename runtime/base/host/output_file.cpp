#include "runtime/base/host/output_file.h"

#include "runtime/base/support/errors.h"
#include "runtime/base/text/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

namespace spc::host {
namespace {

/// So that a new name survives a power cut. Not every file system can, and the data is safe either way.
void syncFolder(const std::string& folder) {
  if (int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
}

/// Whether the new file now has the old one's access control list, or like it has none.
bool copyAccessList(const std::string& oldPath, int descriptor) {
  constexpr const char* attribute = "system.posix_acl_access";
  constexpr size_t largestAttribute = 1 << 16;
  std::string list(largestAttribute, 0);
  if (ssize_t size = getxattr(oldPath.c_str(), attribute, list.data(), list.size()); size > 0)
    return fsetxattr(descriptor, attribute, list.data(), size, 0) == 0;
  return fremovexattr(descriptor, attribute) == 0 || errno == ENODATA || errno == ENOTSUP;
}

/// As far as this user and the file system allow. A failure leaves the new file less open, never more.
void copyPermissions(const std::string& oldPath, const struct stat& old, int descriptor, bool isExecutable) {
  constexpr mode_t readable = 0444, runnable = 0111;
  constexpr uid_t sameOwner = -1;
  mode_t mode = old.st_mode & ACCESSPERMS;
  // A program that replaces a plain file may be run by whoever could read that.
  if (isExecutable && (mode & runnable) == 0)
    mode |= (mode & readable) >> 2;
  bool keepsGroup =
      fchown(descriptor, old.st_uid, old.st_gid) == 0 || fchown(descriptor, sameOwner, old.st_gid) == 0;
  // The group's bits would then apply to other people, who get no more than everybody does.
  if (!keepsGroup || !copyAccessList(oldPath, descriptor))
    mode &= ~S_IRWXG | (mode & S_IRWXO) << 3;
  fchmod(descriptor, mode);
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

OutputFile::OutputFile(std::string path, Access access, Existing existing)
    : path_(std::move(path)), existing_(existing) {
  if (path_.empty())
    throw UserError("an output file's name is empty");
  struct stat old{};
  bool exists = stat(path_.c_str(), &old) == 0;
  // We follow links ourselves, and must not follow one that the system refuses to.
  if (!exists && errno != ENOENT)
    text::failOnFile("write", path_);
  if (exists && existing == Existing::Refuse)
    throw UserError("the file exists, and will not be overwritten", path_,
                    "help: choose another name, or pass --force");
  destination_ = destinationOf(path_);
  if (destination_.isOpenFile || (exists && !S_ISREG(old.st_mode))) {
    openStream();
    return;
  }
  if (exists && faccessat(AT_FDCWD, path_.c_str(), W_OK, AT_EACCESS) != 0 && errno != ETXTBSY)
    text::failOnFile("write", path_);
  mode_t mode = exists || access == Access::OwnerOnly ? 0600 : access == Access::Executable ? 0777 : 0666;
  draft_.emplace(destination_.folder());
  descriptor_ = open(draft_->path().c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (descriptor_ < 0)
    text::failOnFile("write", path_);
  if (exists && access != Access::OwnerOnly)
    copyPermissions(destination_.path, old, descriptor_, access == Access::Executable);
}

void OutputFile::openStream() {
  if (std::optional<int> own = destination_.ownDescriptor) {
    // Whatever we open ourselves closes on exec, so this tells it from what the user passed.
    bool isInherited = fcntl(*own, F_GETFD) == 0;
    // A duplicate shares the position, so that what we print later comes after the contents, not over them.
    if (isInherited && (fcntl(*own, F_GETFL) & O_ACCMODE) != O_RDONLY)
      descriptor_ = fcntl(*own, F_DUPFD_CLOEXEC, 0);
    else
      errno = EBADF;
  } else {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  }
  if (descriptor_ < 0)
    text::failOnFile("write", path_);
  isStream_ = true;
  held_.emplace();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0)
    close(descriptor_);
}

void OutputFile::write(std::string_view bytes) {
  if (held_)
    *held_ += bytes;
  else
    writeAll(descriptor_, bytes, path_);
}

void OutputFile::stopHolding() {
  if (std::optional<std::string> held = std::exchange(held_, std::nullopt))
    write(*held);
}

void OutputFile::finish() {
  if (descriptor_ < 0 || held_)
    return;
  if ((draft_ && fsync(descriptor_) != 0) || close(std::exchange(descriptor_, -1)) != 0)
    text::failOnFile("write", path_);
}

void OutputFile::publish() {
  stopHolding();
  finish();
  if (!draft_)
    return;
  const char *from = draft_->path().c_str(), *to = destination_.path.c_str();
  if (!(existing_ == Existing::Replace ? std::rename(from, to) == 0 : renameWithoutReplacing(from, to)))
    text::failOnFile("write", path_);
  draft_.reset();
  syncFolder(destination_.folder());
}

} // namespace spc::host
