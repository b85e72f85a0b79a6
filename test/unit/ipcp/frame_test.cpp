#include "runtime/ipcp/net/frame.h"
#include "test/unit/ipcp/support.h"

#include <gmock/gmock.h>

namespace spc::ipcp::testing {
namespace {

using ::testing::HasSubstr;

class Framing : public ::testing::Test {
protected:
  std::string errorFor(ByteSpan input, uint64_t mostElements = 3) const {
    try {
      decode(input, field, mostElements);
    } catch (const UserError& error) {
      return error.what();
    }
    return "none";
  }

  std::string errorWith(size_t offset, uint8_t value) const {
    Bytes changed = bytes;
    changed.at(offset) = value;
    return errorFor(changed);
  }

  const Field& field = primeField(97, 2);
  const Elements elements = consecutive(field, 96, 3);
  const Bytes bytes = encode({Frame::Kind::Query, 7, 9, Table::of(field, elements), "why\x1b"});
};

TEST_F(Framing, AFrameComesBackAsItWasSent) {
  Frame frame = decode(bytes, field, 3);
  EXPECT_EQ(frame.kind, Frame::Kind::Query);
  EXPECT_EQ(frame.repetition, 7);
  EXPECT_EQ(frame.oracle, 9);
  EXPECT_EQ(frame.elements.elements(), elements);
  EXPECT_EQ(frame.text, "why?");
}

TEST_F(Framing, EveryTruncationIsAnError) {
  for (size_t size = 0; size < bytes.size(); ++size)
    EXPECT_THAT(errorFor({bytes.data(), size}), HasSubstr("cut short"));
}

TEST_F(Framing, EachFaultIsNamed) {
  EXPECT_THAT(errorWith(0, 'S'), HasSubstr("not a frame of this protocol"));
  EXPECT_THAT(errorWith(6, 2), HasSubstr("version 2, but this executable speaks version 1"));
  EXPECT_THAT(errorWith(7, 10), HasSubstr("its kind is unknown"));
  EXPECT_THAT(errorWith(19, 255), HasSubstr("oversized message: 4278190083 elements"));
  EXPECT_THAT(errorWith(22, 1), HasSubstr("oversized message: 65540 bytes of text"));
  EXPECT_THAT(errorWith(24, 97), HasSubstr("not an element of the field"));
  EXPECT_THAT(errorWith(bytes.size() - 1, 27), HasSubstr("not printable"));
  EXPECT_THAT(errorFor(bytes, 2), HasSubstr("at most 2"));
}

} // namespace
} // namespace spc::ipcp::testing
