#pragma once

#include <optional>
#include <string>

namespace spc::host {

/// Where writing to a name leads, once every symbolic link is followed.
struct Destination {
  /// Absolute. The file need not exist, but its folder does.
  std::string path;
  /// Whether `path` stands for a file that some process has open, as /proc/PID/fd/N does.
  bool isOpenFile = false;
  /// That N, if the process is this one. /dev/stdout and /dev/fd/N lead here.
  std::optional<int> ownDescriptor;

  std::string folder() const;
};

/// Throws UserError.
Destination destinationOf(const std::string& name);

} // namespace spc::host
