#include "runtime/ipcp/net/socket.h"

#include "runtime/base/support/errors.h"

#include <fmt/format.h>

#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <system_error>
#include <thread>

namespace spc::ipcp {
namespace {

constexpr std::string_view tcpPrefix = "tcp:";

struct Endpoint {
  sockaddr_storage storage{};
  socklen_t length = 0;

  const sockaddr* address() const { return reinterpret_cast<const sockaddr*>(&storage); }
  bool isUnix() const { return storage.ss_family == AF_UNIX; }
};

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

Endpoint tcpEndpoint(const std::string& address) {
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
  Endpoint endpoint = endpointOf(found->ai_addr, found->ai_addrlen);
  freeaddrinfo(found);
  return endpoint;
}

Endpoint resolve(const std::string& address) {
  return address.starts_with(tcpPrefix) ? tcpEndpoint(address) : unixEndpoint(address);
}

[[noreturn]] void failOnSocket(const std::string& action, const std::string& address, int error) {
  throw UserError("cannot " + action + ": " + std::generic_category().message(error), address);
}

void enable(const Socket& socket, int level, int option) {
  int on = 1;
  setsockopt(socket.descriptor(), level, option, &on, sizeof on);
}

Socket openSocket(const Endpoint& endpoint, const std::string& address) {
  Socket socket(::socket(endpoint.storage.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  if (socket.descriptor() < 0)
    failOnSocket("open a socket", address, errno);
  if (!endpoint.isUnix()) {
    // An accepted socket inherits these. Every message waits for its answer, so none may be held back.
    enable(socket, IPPROTO_TCP, TCP_NODELAY);
    enable(socket, SOL_SOCKET, SO_REUSEADDR);
  }
  return socket;
}

/// Whether an event came before the deadline.
bool awaitEvents(std::span<pollfd> watched, Deadline deadline) {
  constexpr double longestWait = 60;
  for (;;) {
    double left = std::clamp(Seconds(deadline - std::chrono::steady_clock::now()).count(), 0.0, longestWait);
    int ready = poll(watched.data(), watched.size(), static_cast<int>(std::ceil(left * 1000)));
    if (ready > 0 || left == 0)
      return ready > 0;
  }
}

bool awaitEvent(const Socket& socket, short event, Deadline deadline) {
  pollfd watched{socket.descriptor(), event};
  return awaitEvents({&watched, 1}, deadline);
}

/// Zero, or the error.
int tryConnecting(const Socket& socket, const Endpoint& endpoint, Deadline deadline) {
  int error = ::connect(socket.descriptor(), endpoint.address(), endpoint.length) == 0 ? 0 : errno;
  if (error != EINPROGRESS)
    return error;
  if (!awaitEvent(socket, POLLOUT, deadline))
    return ETIMEDOUT;
  socklen_t length = sizeof error;
  return getsockopt(socket.descriptor(), SOL_SOCKET, SO_ERROR, &error, &length) == 0 ? error : errno;
}

template <class Byte, class Call>
Socket::Outcome transfer(const Socket& socket, std::span<Byte> bytes, short event, Deadline deadline,
                         Call call) {
  while (!bytes.empty()) {
    ssize_t count = call(socket.descriptor(), bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (count > 0)
      bytes = bytes.subspan(count);
    else if (count == 0 || (errno != EAGAIN && errno != EINTR))
      return Socket::Outcome::Closed;
    else if (!awaitEvent(socket, event, deadline))
      return Socket::Outcome::TimedOut;
  }
  return Socket::Outcome::Complete;
}

} // namespace

Socket& Socket::operator=(Socket&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  return *this;
}

Socket::~Socket() {
  if (descriptor_ >= 0)
    ::close(descriptor_);
}

Socket Socket::connect(const std::string& address, Seconds timeout, const std::string& peer) {
  Endpoint endpoint = resolve(address);
  for (Deadline deadline = after(timeout);; std::this_thread::sleep_for(std::chrono::milliseconds(20))) {
    Socket socket = openSocket(endpoint, address);
    int error = tryConnecting(socket, endpoint, deadline);
    if (error == 0)
      return socket;
    if (error != ENOENT && error != ECONNREFUSED && error != EAGAIN)
      failOnSocket("reach " + peer, address, error);
    if (std::chrono::steady_clock::now() >= deadline)
      failOnSocket(fmt::format("reach {} within {:g} s", peer, timeout.count()), address, error);
  }
}

Socket::Outcome Socket::read(std::span<uint8_t> out, Deadline deadline) const {
  return transfer(*this, out, POLLIN, deadline, ::recv);
}

Socket::Outcome Socket::write(ByteSpan bytes, Deadline deadline) const {
  return transfer(*this, bytes, POLLOUT, deadline, ::send);
}

const Socket* Socket::firstReadable(const std::vector<const Socket*>& sockets, Deadline deadline) {
  std::vector<pollfd> watched;
  watched.reserve(sockets.size());
  for (const Socket* socket : sockets)
    watched.push_back({socket->descriptor(), POLLIN});
  awaitEvents(watched, deadline);
  for (size_t i = 0; i < sockets.size(); ++i)
    if (watched[i].revents != 0)
      return sockets[i];
  return nullptr;
}

Listener::Listener(std::string address, std::string peer)
    : address_(std::move(address)), peer_(std::move(peer)) {
  Endpoint endpoint = resolve(address_);
  socket_ = openSocket(endpoint, address_);
  if (bind(socket_.descriptor(), endpoint.address(), endpoint.length) != 0) {
    if (errno == EADDRINUSE && endpoint.isUnix())
      throw UserError("cannot listen for " + peer_ + ": this file exists; remove it if no one uses it",
                      address_);
    failOnSocket("listen for " + peer_, address_, errno);
  }
  if (endpoint.isUnix())
    file_.emplace(host::TemporaryPath::Made{address_});
  if (listen(socket_.descriptor(), 1) != 0)
    failOnSocket("listen for " + peer_, address_, errno);
}

Socket Listener::accept(Seconds timeout) {
  if (!awaitEvent(socket_, POLLIN, after(timeout)))
    throw UserError(fmt::format("{} did not connect within {:g} s", peer_, timeout.count()), address_);
  Socket accepted(accept4(socket_.descriptor(), nullptr, nullptr, SOCK_CLOEXEC));
  if (accepted.descriptor() < 0)
    failOnSocket("accept " + peer_, address_, errno);
  file_.reset();
  socket_ = Socket();
  return accepted;
}

} // namespace spc::ipcp
