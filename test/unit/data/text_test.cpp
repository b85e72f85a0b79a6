#include "runtime/base/text/decode.h"
#include "runtime/base/text/file.h"
#include "test/unit/data/scratch.h"

namespace spc::test {
namespace {

using namespace std::string_literals;

std::string decoded(const std::string& bytes) {
  return outcomeOf([&] { return text::decode(bytes, "f"); });
}

TEST(Decode, GivesOneTextForEveryEncoding) {
  for (const std::string& bytes :
       {"é€\n1\n"s, "\xef\xbb\xbfé€\r\n1\r\n"s, "\xe9\x80\r1\r\x1a"s, "é€\r\r\n1\n"s,
        "\xff\xfe\xe9\0\xac\x20\n\0\x31\0\n\0"s, "\xfe\xff\0\xe9\x20\xac\0\n\0\x31\0\n"s,
        "\xe9\0\xac\x20\n\0\x31\0\n\0"s, "\xff\xfe\0\0\xe9\0\0\0\xac\x20\0\0\n\0\0\0\x31\0\0\0\n\0\0\0"s})
    EXPECT_EQ(decoded(bytes), "é€\n1\n");
  EXPECT_EQ(decoded("\xff\xfe\x3d\xd8\x00\xde"s), "\U0001f600");
}

TEST(Decode, RefusesWhatIsNotText) {
  EXPECT_THAT(decoded("PK\x03\x04..."), HasSubstr("zip archive"));
  EXPECT_THAT(decoded("a long line\nb\0c"s), HasSubstr("f:2:2: error: expected text"));
  EXPECT_THAT(decoded("\xff\xfe\x31\0\x3d\xd8\x31\0"s),
              HasSubstr("f:1:2: error: the UTF-16 text is damaged"));
  EXPECT_THAT(decoded("\xff\xfe\x31\0\x31"s), HasSubstr("cut short"));
}

TEST(Decode, NeverPassesMalformedUtf8) {
  for (const char* bytes : {"\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x82", "\x80"})
    EXPECT_EQ(text::characterLength(bytes), 0U);
}

TEST(Excerpt, CountsCharactersAndEscapesControls) {
  std::string_view text = "one\n\té \x1b[2J word\n";
  UserError error = text::errorAt("f", text, text.substr(text.find("word"), 4), "bad");
  EXPECT_EQ(text::render(error, "", false), "f:2:9: error: bad\n"
                                            "    2 |     é \\x1b[2J word\n"
                                            "      |               ^~~~\n");
}

TEST(Excerpt, ShowsOnlyTheNeighbourhoodInALongLine) {
  std::string line = std::string(5000, 'a') + "X" + std::string(5000, 'b');
  std::string shown = text::excerpt(line, {1, 5001});
  EXPECT_LT(shown.size(), 300U);
  EXPECT_EQ(shown.find('X'), shown.find('^') - shown.find('\n') - 1);
}

TEST(ClosestName, SuggestsOnlyANearOne) {
  EXPECT_EQ(text::closestName("slaary", {"rank", "salary"}), "salary");
  EXPECT_EQ(text::closestName("wage", {"rank", "salary"}), "");
}

using ReadFile = InScratchFolder;

TEST_F(ReadFile, NamesTheCause) {
  auto read = [](const char* path) { return outcomeOf([&] { return text::readFile(path, 4); }); };
  save("fits", "1234");
  save("large", "12345");
  EXPECT_EQ(read("fits"), "1234");
  EXPECT_EQ(read("large"), "large: error: the file is larger than the limit of 4 bytes\n");
  EXPECT_THAT(read("/dev/zero"), HasSubstr("larger than the limit"));
  EXPECT_THAT(read("absent"), HasSubstr("No such file"));
  EXPECT_THAT(read("."), HasSubstr("Is a directory"));
}

} // namespace
} // namespace spc::test
