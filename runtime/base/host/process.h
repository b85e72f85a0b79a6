#pragma once

#include <string>
#include <string_view>

namespace spc::host {

/// The exit statuses of the compiler and of every executable.
enum ExitStatus { Success = 0, Refuted = 1, BadInput = 2, OwnBug = 70 };

/// For a main function, never a library. From here on an interrupt, or exhausted memory where no
/// exception can be thrown, ends in `exitNow`; and a closed pipe or a file size limit fails the write.
void guardProcess(std::string_view programName);

/// Prints `program: error: message`, removes the temporary paths and exits. Safe in a signal handler.
[[noreturn]] void exitNow(std::string_view message, int status);

/// A path that is removed when this object or a guarded process ends. It creates nothing itself.
class TemporaryPath {
public:
  /// An unused, hidden name in `folder`.
  explicit TemporaryPath(const std::string& folder);
  /// A file that the caller has just made.
  struct Made {
    std::string path;
  };
  explicit TemporaryPath(Made file);
  TemporaryPath(const TemporaryPath&) = delete;
  TemporaryPath& operator=(const TemporaryPath&) = delete;
  ~TemporaryPath();

  const std::string& path() const { return path_; }

private:
  std::string path_;
};

} // namespace spc::host
