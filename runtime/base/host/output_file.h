#pragma once

#include "runtime/base/host/destination.h"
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

/// A file that appears whole on `publish`, or not at all. Open it before long work, to learn early
/// of a path that cannot be written. A symbolic link is followed, and a file that is replaced passes on its
/// permissions. Throws UserError.
///
/// A *stream* is a device, a pipe or a file that is already open, such as /dev/stdout. It cannot take back
/// what it was given, so what is written to it waits in memory until `stopHolding` or `publish`.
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
  const Destination& destination() const { return destination_; }
  bool isStream() const { return isStream_; }

  void write(std::string_view bytes);
  /// For contents that can no longer be refused: a stream gets them as they are written.
  void stopHolding();
  /// Puts the contents on the disk. With several files, do this to each before publishing any.
  void finish();
  void publish();

private:
  void openStream();

  std::string path_;
  Destination destination_;
  Existing existing_;
  std::optional<TemporaryPath> draft_;
  bool isStream_ = false;
  std::optional<std::string> held_;
  int descriptor_ = -1;
};

} // namespace spc::host
