#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace spc::text {

/// A file, pipe or device, read from its start. Every failure is a UserError placed at the path.
class InputFile {
public:
  explicit InputFile(std::string path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  const std::string& path() const { return path_; }
  /// Known for a regular file only.
  std::optional<uint64_t> size() const { return size_; }

  /// Returns fewer than `count` bytes only at the end of the file.
  size_t read(void* out, size_t count);
  /// Appends all that is left to `bytes`, which may grow to `limit` bytes.
  void appendRest(std::string& bytes, uint64_t limit);

private:
  std::string path_;
  int descriptor_;
  std::optional<uint64_t> size_;
};

/// The bytes of a file of at most `limit` bytes. Throws UserError.
std::string readFile(const std::string& path, uint64_t limit);

/// Throws the UserError `path: error: cannot ACTION: ` and what `errno` says.
[[noreturn]] void failOnFile(const std::string& action, const std::string& path);

/// `812 bytes`, `1.5 MiB`.
std::string describeBytes(double bytes);

} // namespace spc::text
