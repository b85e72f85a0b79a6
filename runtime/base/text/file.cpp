#include "runtime/base/text/file.h"

#include "runtime/base/support/errors.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace spc::text {

InputFile::InputFile(std::string path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0)
    failOnFile("read the file", path_);
  struct stat status{};
  if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode))
    size_ = status.st_size;
}

InputFile::~InputFile() { close(descriptor_); }

size_t InputFile::read(void* out, size_t count) {
  size_t done = 0;
  while (done < count) {
    ssize_t got = ::read(descriptor_, static_cast<char*>(out) + done, count - done);
    if (got == 0)
      break;
    if (got > 0)
      done += got;
    else if (errno != EINTR)
      failOnFile("read the file", path_);
  }
  return done;
}

void InputFile::appendRest(std::string& bytes, uint64_t limit) {
  constexpr size_t step = size_t{1} << 16;
  auto requireAtMostLimit = [&](uint64_t size) {
    if (size > limit)
      throw UserError("the file is larger than the limit of " + describeBytes(limit), path_);
  };
  requireAtMostLimit(size_.value_or(0));
  bytes.reserve(size_.value_or(0) + step);
  for (size_t got = step; got == step;) {
    size_t used = bytes.size();
    bytes.resize(used + step);
    got = read(bytes.data() + used, step);
    bytes.resize(used + got);
    requireAtMostLimit(bytes.size());
  }
}

std::string readFile(const std::string& path, uint64_t limit) {
  std::string bytes;
  InputFile(path).appendRest(bytes, limit);
  return bytes;
}

void failOnFile(const std::string& action, const std::string& path) {
  std::string cause = std::generic_category().message(errno);
  throw UserError(fmt::format("cannot {}: {}", action, cause), path);
}

std::string describeBytes(double bytes) {
  if (bytes < 1024)
    return fmt::format("{:.0f} bytes", bytes);
  const char* unit = nullptr;
  for (const char* next : {"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}) {
    if (bytes < 1024)
      break;
    bytes /= 1024;
    unit = next;
  }
  return fmt::format("{:.4g} {}", bytes, unit);
}

} // namespace spc::text
