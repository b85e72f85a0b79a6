#pragma once

#include "runtime/ipcp/net/frame.h"
#include "runtime/ipcp/net/socket.h"

namespace spc::ipcp {

/// The peer ended the exchange with a Stop frame.
class Stopped : public UserError {
public:
  Stopped(const std::string& peer, const std::string& reason)
      : UserError(peer + " stopped: " + reason), reason(reason) {}
  std::string reason;
};

/// Frames to and from another party. Each must pass whole within the timeout.
class Peer : private ByteSource {
public:
  /// `name` is "the prover", say.
  Peer(Socket socket, std::string name, const Field& field, Seconds timeout)
      : socket_(std::move(socket)), name_(std::move(name)), field_(field), timeout_(timeout) {}

  const Socket& socket() const { return socket_; }
  const std::string& name() const { return name_; }

  /// A closed connection shows at the next `receive`, which may still find the peer's reason.
  void send(const Frame& frame);
  /// For parting words, which the peer may never take.
  void trySending(Frame::Kind kind, const std::string& text = {});

  /// Throws Stopped for a Stop frame.
  Frame receive(uint64_t mostElements);
  /// A frame of this kind with exactly this many elements.
  Frame expect(Frame::Kind kind, uint64_t elements = 0);
  [[noreturn]] void failUnexpected() const;

private:
  void read(std::span<uint8_t> out) override;

  Socket socket_;
  std::string name_;
  const Field& field_;
  Seconds timeout_;
  Deadline deadline_;
};

} // namespace spc::ipcp
