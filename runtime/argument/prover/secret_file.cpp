#include "runtime/argument/prover/secret_file.h"

#include "runtime/base/host/output_file.h"
#include "runtime/base/support/errors.h"
#include "runtime/base/support/sha256.h"
#include "runtime/base/text/file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace spc::argument {
namespace {

constexpr std::string_view secretMagic = "spc-secret\r\n";
constexpr uint32_t secretVersion = 1;

// The count is stored twice, and the copies are updated one after the other. A crash can tear only
// one, and the other is then at least the count of every proof that was released.
constexpr size_t versionOffset = 12, counterOffsets[] = {16, 32}, counterBytes = 16;
constexpr size_t digestOffset = 48, secretOffset = 80;

template <class Integer>
std::string encodeInteger(Integer value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <class Integer>
Integer decodeInteger(std::string_view bytes, size_t offset) {
  Integer value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

std::string digestOf(ByteSpan secret) { return std::string(host::asText(Sha256().add(secret).finish())); }

std::string encodeCounter(uint64_t count, std::string_view digest) {
  Digest check = Sha256().add(digest).addNumber(count).finish();
  return encodeInteger(count).append(host::asText(check).substr(0, counterBytes - sizeof count));
}

class FileLock {
public:
  FileLock(int descriptor, int kind, const std::string& path) : descriptor_(descriptor) {
    while (flock(descriptor, kind) != 0)
      if (errno != EINTR)
        text::failOnFile("lock the secret file", path);
  }
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock() { flock(descriptor_, LOCK_UN); }

private:
  int descriptor_;
};

} // namespace

std::string encodeSecretFile(const SecretContents& contents) {
  std::string digest = digestOf(contents.secret), counter = encodeCounter(contents.columnsSpent, digest);
  return fmt::format("{}{}{}{}{}{}", secretMagic, encodeInteger(secretVersion), counter, counter, digest,
                     host::asText(contents.secret));
}

SecretContents decodeSecretFile(std::string_view bytes, const std::string& path) {
  if (!bytes.starts_with(secretMagic))
    throw UserError("this is not a secret file", path, "help: `commit` writes one as STEM.secret");
  if (bytes.size() < secretOffset)
    throw UserError("the secret file is cut short", path);
  if (auto version = decodeInteger<uint32_t>(bytes, versionOffset); version != secretVersion)
    throw UserError(fmt::format("the secret file has version {}, and this program reads version {}", version,
                                secretVersion),
                    path, "help: build the program with a newer spc");
  ByteSpan secret = host::asBytes(bytes.substr(secretOffset));
  std::string digest = digestOf(secret);
  if (!bytes.substr(digestOffset).starts_with(digest))
    throw UserError("the secret file is damaged", path);
  std::optional<uint64_t> spent;
  for (size_t offset : counterOffsets)
    if (auto count = decodeInteger<uint64_t>(bytes, offset);
        bytes.substr(offset, counterBytes) == encodeCounter(count, digest))
      spent = std::max(spent.value_or(0), count);
  if (!spent)
    throw UserError("the secret file's count of openings is damaged, so no further proof is known to be safe",
                    path);
  return {Bytes(secret.begin(), secret.end()), *spent};
}

SecretFile::SecretFile(std::string path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_RDWR | O_CLOEXEC)) {
  if (descriptor_ < 0)
    text::failOnFile("open the secret file for updating", path_);
}

SecretFile::~SecretFile() { close(descriptor_); }

SecretContents SecretFile::read() const {
  struct stat status{};
  if (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode))
    throw UserError("a secret must be a regular file, since each proof updates it", path_);
  std::string bytes(status.st_size, '\0');
  for (size_t done = 0; done < bytes.size();) {
    ssize_t got = pread(descriptor_, bytes.data() + done, bytes.size() - done, done);
    if (got < 0)
      text::failOnFile("read the file", path_);
    done += got;
    if (got == 0)
      bytes.resize(done);
  }
  return decodeSecretFile(bytes, path_);
}

Bytes SecretFile::secret() const {
  FileLock lock(descriptor_, LOCK_SH, path_);
  return read().secret;
}

bool SecretFile::isReadableByOthers() const {
  struct stat status{};
  return fstat(descriptor_, &status) == 0 && (status.st_mode & (S_IRGRP | S_IROTH)) != 0;
}

void SecretFile::spend(uint64_t columns, uint64_t budget) const {
  FileLock lock(descriptor_, LOCK_EX, path_);
  SecretContents contents = read();
  uint64_t left = budget - std::min(budget, contents.columnsSpent);
  if (columns > left)
    throw UserError(fmt::format("the commitment's openings are used up: this proof would reveal {} columns, "
                                "and {} of {} are left",
                                columns, left, budget),
                    path_, "help: commit to the table again, with a larger --openings");
  std::string counter = encodeCounter(contents.columnsSpent + columns, digestOf(contents.secret));
  // A copy that an earlier crash tore is mended first, so that one is whole at every moment.
  char first[counterBytes] = {};
  bool firstIsCurrent = pread(descriptor_, first, counterBytes, counterOffsets[0]) == counterBytes &&
                        encodeCounter(contents.columnsSpent, digestOf(contents.secret)) ==
                            std::string_view(first, counterBytes);
  for (bool second : {firstIsCurrent, !firstIsCurrent})
    if (pwrite(descriptor_, counter.data(), counterBytes, counterOffsets[second]) != counterBytes ||
        fdatasync(descriptor_) != 0)
      text::failOnFile("record the opening", path_);
}

} // namespace spc::argument
