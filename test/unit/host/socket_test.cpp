#include "runtime/ipcp/net/socket.h"
#include "test/support/scratch/scratch_folder.h"

#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <netdb.h>

// These two replace the C library's in this program, so that no name is ever looked up. The host `2,1` has
// the addresses 127.0.0.2 and 127.0.0.1, and `0` is one of a family that no machine supports.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" int getaddrinfo(const char* host, const char* port, const addrinfo*, addrinfo** found) {
  for (char digit : std::string_view(host)) {
    if (digit == ',')
      continue;
    auto* address =
        new sockaddr_in{.sin_family = static_cast<sa_family_t>(digit == '0' ? AF_UNSPEC : AF_INET),
                        .sin_port = htons(std::stoi(port)),
                        .sin_addr = {htonl(INADDR_LOOPBACK + digit - '1')}};
    *found = new addrinfo{.ai_addrlen = sizeof *address, .ai_addr = reinterpret_cast<sockaddr*>(address)};
    found = &(*found)->ai_next;
  }
  return 0;
}

extern "C" void freeaddrinfo(addrinfo* list) noexcept {
  while (list != nullptr) {
    delete reinterpret_cast<sockaddr_in*>(list->ai_addr);
    delete std::exchange(list, list->ai_next);
  }
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace spc::test {
namespace {

using ipcp::Listener, ipcp::Seconds, ipcp::Socket;

class Addresses : public testing::Test {
protected:
  /// The port stays ours while `reservation_` is bound to it, and a listener may share it since that never
  /// listens.
  void SetUp() override {
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t length = sizeof address;
    int on = 1, descriptor = reservation_.descriptor();
    ASSERT_EQ(setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on), 0);
    ASSERT_EQ(bind(descriptor, reinterpret_cast<sockaddr*>(&address), length), 0);
    ASSERT_EQ(getsockname(descriptor, reinterpret_cast<sockaddr*>(&address), &length), 0);
    port_ = ntohs(address.sin_port);
  }

  std::string at(const std::string& host) const { return "tcp:" + host + ":" + std::to_string(port_); }

  std::string meet(const std::string& listenOn, const std::string& connectTo,
                   Seconds timeout = Seconds(60)) const {
    return outcomeOf([&] {
      Listener listener(at(listenOn), "the caller");
      Socket caller = Socket::connect(at(connectTo), timeout, "the listener"),
             called = listener.accept(timeout);
      Bytes sent{'h', 'i'}, received(2);
      caller.write(sent, ipcp::after(timeout));
      called.read(received, ipcp::after(timeout));
      return std::string(received.begin(), received.end());
    });
  }

private:
  Socket reservation_{socket(AF_INET, SOCK_STREAM, 0)};
  uint16_t port_ = 0;
};

TEST_F(Addresses, AreAllTriedByACaller) {
  EXPECT_EQ(meet("1", "2,1"), "hi");
  EXPECT_EQ(meet("1", "0,1,2"), "hi");
  EXPECT_THAT(meet("1", "2,0", Seconds(0)), testing::HasSubstr("cannot reach the listener within 0 s"));
  EXPECT_THAT(meet("1", "0"), testing::HasSubstr("cannot reach the listener: Address family not supported"));
}

TEST_F(Addresses, AreAllListenedOn) {
  EXPECT_EQ(meet("2,1", "1"), "hi");
  EXPECT_EQ(meet("0,2,2,1", "2"), "hi");
  EXPECT_THAT(meet("0", "1"),
              testing::HasSubstr("cannot listen for the caller: Address family not supported"));
}

TEST_F(Addresses, AreNotSharedWithAnotherListener) {
  Listener other(at("2"), "someone");
  EXPECT_THAT(meet("1,2", "1"), testing::HasSubstr("cannot listen for the caller: Address already in use"));
}

} // namespace
} // namespace spc::test
