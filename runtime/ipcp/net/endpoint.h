#pragma once

#include <sys/socket.h>

#include <string>
#include <vector>

namespace spc::ipcp {

/// An address in the system's form.
struct Endpoint {
  sockaddr_storage storage{};
  socklen_t length = 0;

  const sockaddr* address() const { return reinterpret_cast<const sockaddr*>(&storage); }
  bool isUnix() const { return storage.ss_family == AF_UNIX; }
};

/// All that an address stands for, best first: a host's name may have several. There is at least one, and
/// none comes twice. Throws UserError.
std::vector<Endpoint> resolve(const std::string& address);

} // namespace spc::ipcp
