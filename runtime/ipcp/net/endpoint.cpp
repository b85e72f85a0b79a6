#include "runtime/ipcp/net/endpoint.h"

#include "runtime/base/support/errors.h"

#include <fmt/core.h>
#include <netdb.h>
#include <sys/un.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <memory>

namespace spc::ipcp {
namespace {

constexpr std::string_view tcpPrefix = "tcp:";

Endpoint endpointOf(const void* address, socklen_t length) {
  Endpoint endpoint{.length = length};
  std::memcpy(&endpoint.storage, address, length);
  return endpoint;
}

Endpoint unixEndpoint(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.empty() || path.size() >= sizeof address.sun_path)
    throw UserError(fmt::format("a socket's path must have 1 to {} bytes", sizeof address.sun_path - 1),
                    path);
  path.copy(address.sun_path, path.size());
  return endpointOf(&address, sizeof address);
}

std::vector<Endpoint> tcpEndpoints(const std::string& address) {
  std::string rest = address.substr(tcpPrefix.size());
  size_t colon = rest.rfind(':');
  std::string host = colon == std::string::npos ? "127.0.0.1" : rest.substr(0, colon);
  std::string port = colon == std::string::npos ? rest : rest.substr(colon + 1);
  if (host.starts_with('[') && host.ends_with(']'))
    host = host.substr(1, host.size() - 2);
  uint16_t number = 0;
  auto [end, error] = std::from_chars(port.data(), port.data() + port.size(), number);
  if (error != std::errc() || end != port.data() + port.size() || number == 0 || host.empty())
    throw UserError("expected tcp:PORT or tcp:HOST:PORT, with a port from 1 to 65535", address);
  addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM}, *found = nullptr;
  if (int status = getaddrinfo(host.c_str(), port.c_str(), &hints, &found); status != 0)
    throw UserError(std::string("cannot find the host: ") + gai_strerror(status), address);
  std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
  std::vector<Endpoint> endpoints;
  for (const addrinfo* next = found; next != nullptr; next = next->ai_next) {
    auto isSame = [&](const Endpoint& known) {
      return known.length == next->ai_addrlen &&
             std::memcmp(known.address(), next->ai_addr, known.length) == 0;
    };
    if (std::ranges::none_of(endpoints, isSame))
      endpoints.push_back(endpointOf(next->ai_addr, next->ai_addrlen));
  }
  return endpoints;
}

} // namespace

std::vector<Endpoint> resolve(const std::string& address) {
  return address.starts_with(tcpPrefix) ? tcpEndpoints(address) : std::vector{unixEndpoint(address)};
}

} // namespace spc::ipcp
