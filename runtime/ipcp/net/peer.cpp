#include "runtime/ipcp/net/peer.h"

#include <fmt/format.h>

namespace spc::ipcp {

void Peer::send(const Frame& frame) {
  if (socket_.write(encode(frame), after(timeout_)) == Socket::Outcome::TimedOut)
    throw UserError(fmt::format("{} took no message for {:g} s", name_, timeout_.count()));
}

void Peer::trySending(Frame::Kind kind, const std::string& text) {
  socket_.write(encode({.kind = kind, .text = text}), after(Seconds(0)));
}

Frame Peer::receive(uint64_t mostElements) {
  deadline_ = after(timeout_);
  Frame frame = decode(*this, field_, mostElements, name_);
  if (frame.kind == Frame::Kind::Stop)
    throw Stopped(name_, frame.text);
  return frame;
}

Frame Peer::expect(Frame::Kind kind, uint64_t elements) {
  Frame frame = receive(elements);
  if (frame.kind != kind || frame.elements.size() != elements)
    failUnexpected();
  return frame;
}

void Peer::failUnexpected() const {
  throw UserError(name_ + " sent a malformed message: it is not the one that the protocol has next");
}

void Peer::read(std::span<uint8_t> out) {
  Socket::Outcome outcome = socket_.read(out, deadline_);
  if (outcome == Socket::Outcome::Closed)
    throw UserError("the connection to " + name_ + " was lost");
  if (outcome == Socket::Outcome::TimedOut)
    throw UserError(fmt::format("{} was silent for {:g} s", name_, timeout_.count()));
}

} // namespace spc::ipcp
