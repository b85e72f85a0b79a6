#pragma once

#include "runtime/base/host/process.h"
#include "runtime/base/support/errors.h"

namespace spc::host {

/// A failure whose diagnostics are already on standard error. `what()` tells the first.
class AlreadyShown : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

struct Failure {
  enum class Kind { Rejected, False, Error, OutOfMemory, Bug };
  Kind kind;
  std::string message, place, detail;

  ExitStatus exitStatus() const;
  /// For the `status` of --json.
  const char* status() const;
  /// The place and the message.
  std::string reason() const { return place.empty() ? message : place + ": " + message; }
};

/// Call it in a `catch` block.
Failure currentFailure();

} // namespace spc::host
