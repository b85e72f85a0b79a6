#include "test/unit/data/scratch.h"

namespace spc::test {
namespace {

using namespace std::string_literals;

class ByteFile : public DataFile {
protected:
  std::string readAs(const std::string& format, std::string_view content, const abi::Shape& shape) {
    arguments.formats = {"t=" + format};
    return read("file", content, shape);
  }

  /// Reads JSON, and writes it in the format.
  std::string written(const std::string& format, std::string_view json, const abi::Shape& shape) {
    save("t.json", json);
    arguments.formats.clear();
    return outcomeOf([&] {
      abi::TableData data = table("t.json", {.name = "t", .shape = shape});
      std::string text;
      data::Writer out([&](std::string_view piece) { text += piece; });
      data::writeTable(out, {field, {"t", shape, true}, data}, data::formatNamed(format), "out");
      return text;
    });
  }
};

TEST_F(ByteFile, GivesOneEntryForEachByte) {
  for (const char* name : {"goldilocks", "koalabear", "bn254"}) {
    field = *abi::BaseField::named(name);
    EXPECT_EQ(readAs("bytes", "a\0\r\n\xff\x1a"s, {2, 3}), "[[97, 0, 13], [10, 255, 26]]") << name;
  }
  field = abi::BaseField::binary(8);
  EXPECT_EQ(readAs("bytes", "\xfe", {}), "254");
}

TEST_F(ByteFile, GivesEightBitsOverTheFieldOfTwo) {
  field = abi::BaseField::binary(1);
  EXPECT_EQ(readAs("bytes", "\x01\xc2", {2, 8}), "[[1, 0, 0, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0, 1, 1]]");
  EXPECT_EQ(readAs("hex", "01c2", {16}), "[1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1]");
  EXPECT_THAT(readAs("bytes", "ab", {8, 2}), HasSubstr("'t' cannot hold bytes: it has shape [8, 2]"));
  EXPECT_THAT(readAs("bytes", "a", {}), HasSubstr("'t' cannot hold bytes: it has a single value"));
}

TEST_F(ByteFile, TakesNoFileForAnotherFormatOrEncoding) {
  EXPECT_EQ(readAs("bytes", "\x93NUMPY", {6}), "[147, 78, 85, 77, 80, 89]");
  EXPECT_EQ(readAs("bytes", "\xef\xbb\xbf[1]", {6}), "[239, 187, 191, 91, 49, 93]");
}

TEST_F(ByteFile, ReadsPastOneChunk) {
  std::string content;
  for (int i = 0; i < 10'000; ++i)
    content += static_cast<char>(i % 251);
  EXPECT_EQ(written("bytes", readAs("bytes", content, {10'000}), {10'000}), content);
  field = abi::BaseField::binary(1);
  EXPECT_EQ(written("bytes", readAs("bytes", content, {10'000, 8}), {10'000, 8}), content);
}

TEST_F(ByteFile, RefusesAWrongCountAndAByteOutOfRange) {
  EXPECT_THAT(readAs("bytes", "abc\n", {3}), HasSubstr("expected 3 bytes for 't', but found 4"));
  EXPECT_THAT(readAs("hex", "\n", {1}), HasSubstr("expected 1 byte for 't', but found 0"));
  field = abi::BaseField::binary(7);
  EXPECT_THAT(readAs("bytes", "a\x80", {2}), HasSubstr("at byte 1: '128' is out of range for 't'"));
}

TEST_F(ByteFile, ReadsHexAsToolsWriteIt) {
  for (const std::string& text :
       {"00abff"s, "00ABFF\n"s, "0x00abff"s, " 00 ab\r\n\tff\r\n"s, "0x00 0Xab 0xff"s, "00:ab:FF"s,
        "\xff\xfe"
        "0\0000\0a\0b\0f\0f\0"s})
    EXPECT_EQ(readAs("hex", text, {3}), "[0, 171, 255]") << text;
}

TEST_F(ByteFile, RefusesWhatOnlyLooksLikeHex) {
  for (auto [text, error] : {std::pair("0a\nabc", "2:1: error: a byte has two digits"),
                             {"a b", "1:1: error: a byte has two digits"},
                             {"0x1 0x2", "1:1: error: a byte has two digits"},
                             {"0g", "1:2: error: expected a hexadecimal digit, but found 'g'"},
                             {"0x", "1:2: error: expected a hexadecimal digit"},
                             {"10,20", "1:3: error: expected a hexadecimal digit"},
                             {"abcd  -", "1:7: error: expected a hexadecimal digit"},
                             {"00000000: 6162", "1:9: error: expected a hexadecimal digit"},
                             {":00000001FF", "1:1: error: expected a hexadecimal digit"}})
    EXPECT_THAT(readAs("hex", text, {2}), HasSubstr(error)) << text;
}

TEST_F(ByteFile, WritesALineOfHexForEachRowOfBytes) {
  EXPECT_EQ(written("hex", "[[0, 171], [255, 16]]", {2, 2}), "00ab\nff10\n");
  EXPECT_EQ(written("hex", "7", {}), "07\n");
  EXPECT_THAT(written("hex", "[1, 256]", {2}), HasSubstr("t[1] is 256, which is no byte"));
  EXPECT_THAT(written("bytes", "[-1, 2]", {2}), HasSubstr("t[0] is -1, which is no byte"));
  field = abi::BaseField::binary(1);
  for (const abi::Shape& shape : {abi::Shape{2, 2, 8}, abi::Shape{2, 16}})
    EXPECT_EQ(written("hex", readAs("hex", "01c2 ff10", shape), shape), "01c2\nff10\n");
  EXPECT_THAT(written("hex", "[1, 0]", {2}), HasSubstr("'t' cannot hold bytes"));
}

} // namespace
} // namespace spc::test
