#pragma once

#include "runtime/base/host/process.h"
#include "runtime/base/support/buffer.h"

#include <optional>

namespace spc::host {

/// Writes all of `bytes`, or throws a UserError placed at `path`.
void writeAll(int descriptor, std::string_view bytes, const std::string& path);

inline std::string_view asText(ByteSpan bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}
inline ByteSpan asBytes(std::string_view text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

/// Throws UserError if writing `output` would destroy `input`.
void requireDistinct(const std::string& output, const std::string& input);

/// A file that appears whole on `publish`, or not at all. Open it before long work, to learn early
/// of a path that cannot be written. A device or a pipe is written directly. Throws UserError.
class OutputFile {
public:
  enum class Access { Ordinary, Executable, OwnerOnly };
  enum class Existing { Replace, Refuse };

  explicit OutputFile(std::string path, Access access = Access::Ordinary,
                      Existing existing = Existing::Replace);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  const std::string& path() const { return path_; }
  void write(std::string_view bytes) { writeAll(descriptor_, bytes, path_); }
  /// Puts the contents on the disk. With several files, do this to each before publishing any.
  void finish();
  void publish();

private:
  std::string path_;
  /// `path_` with links followed.
  std::string destination_;
  Existing existing_;
  std::optional<TemporaryPath> draft_;
  int descriptor_ = -1;
};

} // namespace spc::host
