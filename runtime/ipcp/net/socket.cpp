#include "runtime/ipcp/net/socket.h"

#include "runtime/base/support/errors.h"
#include "runtime/ipcp/net/endpoint.h"

#include <fmt/format.h>

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <system_error>
#include <thread>

namespace spc::ipcp {
namespace {

[[noreturn]] void failOnSocket(const std::string& action, const std::string& address, int error) {
  throw UserError("cannot " + action + ": " + std::generic_category().message(error), address);
}

void enable(const Socket& socket, int level, int option) {
  int on = 1;
  setsockopt(socket.descriptor(), level, option, &on, sizeof on);
}

/// After a failure, its descriptor is negative and `errno` says why.
Socket openSocket(const Endpoint& endpoint) {
  Socket socket(::socket(endpoint.storage.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  if (socket.descriptor() >= 0 && !endpoint.isUnix()) {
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
  if (socket.descriptor() < 0)
    return errno;
  int error = ::connect(socket.descriptor(), endpoint.address(), endpoint.length) == 0 ? 0 : errno;
  if (error != EINPROGRESS)
    return error;
  if (!awaitEvent(socket, POLLOUT, deadline))
    return ETIMEDOUT;
  socklen_t length = sizeof error;
  return getsockopt(socket.descriptor(), SOL_SOCKET, SO_ERROR, &error, &length) == 0 ? error : errno;
}

bool isNotListeningYet(int error) { return error == ENOENT || error == ECONNREFUSED || error == EAGAIN; }

/// Such as an IPv6 address on a machine without IPv6.
bool isUnusableHere(int error) { return error == EAFNOSUPPORT || error == EADDRNOTAVAIL; }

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
  constexpr Seconds pause(0.02), firstPatience(0.25);
  std::vector<Endpoint> endpoints = resolve(address);
  Deadline deadline = after(timeout);
  // One address that never answers must not use up the time of the others. So each gets a short while, and
  // twice as long in the round after one that was too short.
  for (Seconds patience = endpoints.size() == 1 ? timeout : firstPatience;;
       std::this_thread::sleep_for(pause)) {
    int lastError = 0;
    std::optional<int> passingError;
    bool wasTooShort = false;
    for (const Endpoint& endpoint : endpoints) {
      Socket socket = openSocket(endpoint);
      lastError = tryConnecting(socket, endpoint, std::min(deadline, after(patience)));
      if (lastError == 0)
        return socket;
      wasTooShort = wasTooShort || lastError == ETIMEDOUT;
      if (lastError == ETIMEDOUT || isNotListeningYet(lastError))
        passingError = lastError;
    }
    if (!passingError)
      failOnSocket("reach " + peer, address, lastError);
    if (std::chrono::steady_clock::now() >= deadline)
      failOnSocket(fmt::format("reach {} within {:g} s", peer, timeout.count()), address, *passingError);
    patience *= wasTooShort ? 2 : 1;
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
  int error = 0;
  for (const Endpoint& endpoint : resolve(address_)) {
    Socket socket = openSocket(endpoint);
    if (socket.descriptor() < 0 || bind(socket.descriptor(), endpoint.address(), endpoint.length) != 0) {
      error = errno;
      if (isUnusableHere(error))
        continue;
      if (error == EADDRINUSE && endpoint.isUnix())
        throw UserError("cannot listen for " + peer_ + ": this file exists; remove it if no one uses it",
                        address_);
      // Were we to go on without an address that is taken, our peer might reach whoever has it.
      failOnSocket("listen for " + peer_, address_, error);
    }
    if (endpoint.isUnix())
      file_.emplace(host::TemporaryPath::Made{address_});
    if (listen(socket.descriptor(), 1) != 0)
      failOnSocket("listen for " + peer_, address_, errno);
    sockets_.push_back(std::move(socket));
  }
  if (sockets_.empty())
    failOnSocket("listen for " + peer_, address_, error);
}

std::vector<const Socket*> Listener::sockets() const {
  std::vector<const Socket*> listening;
  listening.reserve(sockets_.size());
  for (const Socket& socket : sockets_)
    listening.push_back(&socket);
  return listening;
}

Socket Listener::accept(Seconds timeout) {
  const Socket* called = Socket::firstReadable(sockets(), after(timeout));
  if (called == nullptr)
    throw UserError(fmt::format("{} did not connect within {:g} s", peer_, timeout.count()), address_);
  Socket accepted(accept4(called->descriptor(), nullptr, nullptr, SOCK_CLOEXEC));
  if (accepted.descriptor() < 0)
    failOnSocket("accept " + peer_, address_, errno);
  file_.reset();
  sockets_.clear();
  return accepted;
}

} // namespace spc::ipcp
