#pragma once

#include "runtime/base/host/process.h"
#include "runtime/base/support/buffer.h"

#include <chrono>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// Stream sockets on which every wait has a deadline. An address is the path of a Unix socket,
// `tcp:PORT` on the loopback interface, or `tcp:HOST:PORT`. Every failure is a UserError.
namespace spc::ipcp {

using Seconds = std::chrono::duration<double>;
using Deadline = std::chrono::time_point<std::chrono::steady_clock, Seconds>;

inline Deadline after(Seconds timeout) { return std::chrono::steady_clock::now() + timeout; }

class Socket {
public:
  explicit Socket(int descriptor = -1) : descriptor_(descriptor) {}
  Socket(Socket&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  Socket& operator=(Socket&& other) noexcept;
  ~Socket();

  /// Tries every address of the host until the timeout, as the peer may start later. `peer` names it in
  /// errors.
  static Socket connect(const std::string& address, Seconds timeout, const std::string& peer);

  enum class Outcome { Complete, Closed, TimedOut };
  Outcome read(std::span<uint8_t> out, Deadline deadline) const;
  Outcome write(ByteSpan bytes, Deadline deadline) const;

  /// The first of these that has something to read or is closed, or null at the deadline.
  static const Socket* firstReadable(const std::vector<const Socket*>& sockets, Deadline deadline);

  int descriptor() const { return descriptor_; }

private:
  int descriptor_;
};

/// Listens for one peer, on every address of the host that this machine has. It never replaces an existing
/// file, and removes the socket that it made.
class Listener {
public:
  Listener(std::string address, std::string peer);

  /// Stops listening once the peer has come.
  Socket accept(Seconds timeout);
  /// One of these is readable once the peer has come.
  std::vector<const Socket*> sockets() const;

private:
  std::string address_, peer_;
  std::vector<Socket> sockets_;
  std::optional<host::TemporaryPath> file_;
};

} // namespace spc::ipcp
