#include "test/unit/data/scratch.h"

namespace spc::test {
namespace {

using Formats = DataFile;

template <class Item>
std::string bytesOf(std::initializer_list<Item> items, bool bigEndian = false) {
  std::string bytes;
  for (Item item : items) {
    std::string one(reinterpret_cast<const char*>(&item), sizeof item);
    bytes += bigEndian ? std::string(one.rbegin(), one.rend()) : one;
  }
  return bytes;
}

std::string npyFile(const std::string& type, const std::string& shape, const std::string& items,
                    const std::string& fortran = "False") {
  std::string header =
      "{'descr': '" + type + "', 'fortran_order': " + fortran + ", 'shape': (" + shape + "), }\n";
  return "\x93NUMPY" + bytesOf<uint16_t>({1, static_cast<uint16_t>(header.size())}) + header + items;
}

template <class Item>
std::vector<std::string> npyFilesOf(const std::string& kind, std::initializer_list<Item> items) {
  std::string type = kind + std::to_string(sizeof(Item));
  return {npyFile("<" + type, "3,", bytesOf(items)), npyFile(">" + type, "3,", bytesOf(items, true))};
}

TEST_F(Formats, NpyOfEveryTypeAndByteOrder) {
  for (const auto& files : {npyFilesOf<int8_t>("i", {0, -3, 100}), npyFilesOf<int16_t>("i", {0, -3, 100}),
                            npyFilesOf<int32_t>("i", {0, -3, 100}), npyFilesOf<int64_t>("i", {0, -3, 100}),
                            npyFilesOf<uint16_t>("f", {0, 0xc200, 0x5640}),
                            npyFilesOf<float>("f", {0, -3, 100}), npyFilesOf<double>("f", {-0.0, -3, 100})})
    for (const std::string& file : files)
      EXPECT_EQ(read("f", file, {3}), "[0, -3, 100]");
  for (const auto& files : {npyFilesOf<uint8_t>("u", {0, 1, 200}), npyFilesOf<uint16_t>("u", {0, 1, 200}),
                            npyFilesOf<uint32_t>("u", {0, 1, 200}), npyFilesOf<uint64_t>("u", {0, 1, 200})})
    for (const std::string& file : files)
      EXPECT_EQ(read("f", file, {3}), "[0, 1, 200]");
  EXPECT_EQ(read("f", npyFile("|b1", "2,", bytesOf<uint8_t>({1, 0})), {2}), "[1, 0]");
  EXPECT_EQ(read("f", npyFile("<i8", "", bytesOf<int64_t>({INT64_MIN})), {}), "9223372032559808513");
}

TEST_F(Formats, NpyAtTheEdgesOfNarrowFields) {
  field = *abi::BaseField::named("babybear");
  EXPECT_EQ(read("f", npyFile("<i8", "3,", bytesOf<int64_t>({2013265920, -2013265920, -7})), {3}),
            "[-1, 1, -7]");
  for (int64_t value : {2013265921L, -2013265921L, 1L << 32})
    EXPECT_THAT(read("f", npyFile("<i8", "1,", bytesOf({value})), {1}), HasSubstr("out of range"));
  field = abi::BaseField::binary(64);
  EXPECT_THAT(read("f", npyFile("|i1", "1,", "\xff"), {1}), HasSubstr("non-negative"));
}

TEST_F(Formats, NpyInFortranOrder) {
  EXPECT_EQ(read("f.npy",
                 npyFile("|u1", "2, 3, 2", bytesOf<uint8_t>({0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11}), "True"),
                 {2, 3, 2}),
            "[[[0, 1], [2, 3], [4, 5]], [[6, 7], [8, 9], [10, 11]]]");
}

TEST_F(Formats, NpyLongerThanItsBuffer) {
  constexpr uint64_t count = 40001;
  std::string items;
  for (uint64_t i = 0; i < count; ++i)
    items += bytesOf({i});
  save("f.npy", npyFile("<u8", "40001,", items));
  abi::TableData data = table("f.npy", {.name = "t", .shape = {count}});
  EXPECT_TRUE(items == std::string_view(reinterpret_cast<const char*>(data.words.data()), data.words.size()));
}

TEST_F(Formats, NpyFaults) {
  EXPECT_THAT(read("f.npy", npyFile("<f8", "2,", bytesOf({1.0, 0.5})), {2}),
              HasSubstr("at entry [1]: expected an integer for 't', but found the fraction '0.5'"));
  EXPECT_THAT(read("f.npy", npyFile("<u8", "1,", bytesOf({UINT64_MAX})), {1}),
              HasSubstr("'18446744073709551615' is out of range"));
  EXPECT_THAT(read("f.npy", npyFile("<u2", "2,", "abc"), {2}), HasSubstr("expected 2 entries, but found 1"));
  EXPECT_THAT(read("f.npy", npyFile("|u1", "2,", "abc"), {2}), HasSubstr("goes on after"));
  EXPECT_THAT(read("f.npy", npyFile("|u1", "3,", "abc"), {2}), HasSubstr("but found shape [3]"));
  EXPECT_THAT(read("f.npy", npyFile("|O", "1,", ""), {1}), HasSubstr("type is '|O'"));
  EXPECT_THAT(read("f.npy", npyFile("|u1", "x,", ""), {1}), HasSubstr("header is damaged"));
  EXPECT_THAT(read("f.npy", "1,2\n", {2}), HasSubstr("not a .npy file"));
}

TEST_F(Formats, JsonKeepsEveryDigit) {
  field = *abi::BaseField::named("bn254");
  EXPECT_EQ(read("f", " [[123456789012345678901234567891, \"-7\"],\n [1.000, 4.5e4]]", {2, 2}),
            "[[123456789012345678901234567891, -7], [1, 45000]]");
}

TEST_F(Formats, JsonFaults) {
  const char* cases[][2] = {{"[[1, 2],\n [3]]", "f.json:2:4: error: expected 2 entries"},
                            {"[[1, 2], 3]", "f.json:1:10: error: expected an array"},
                            {"[1, [2]]", "f.json:1:5: error: expected a number"},
                            {"[1, null]", "f.json:1:5: error: expected an integer for 't', but found 'null'"},
                            {"[9007199254740992.5]", "the fraction"},
                            {"[1, 2,]", "f.json:1:7: error: invalid JSON"},
                            {"{\"t\": 1}", "--inputs"},
                            {"[]", "but found shape [0]"}};
  for (auto [bytes, message] : cases)
    EXPECT_THAT(read("f.json", bytes, {2, 2}), HasSubstr(message)) << bytes;
  EXPECT_THAT(read("f.json", std::string(100000, '['), {2}), HasSubstr("nested deeper"));
}

TEST_F(Formats, MatrixMarketOfEveryKind) {
  const char* cases[][2] = {
      {"coordinate integer general\n% note\n2 2 2\n2 1 5\n1 2 -1\n", "[[0, -1], [5, 0]]"},
      {"coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n", "[[0, 1], [1, 1]]"},
      {"coordinate real skew-symmetric\n2 2 1\n2 1 3.000\n", "[[0, -3], [3, 0]]"},
      {"array integer general\n2 2\n1\n2\n3\n4\n", "[[1, 3], [2, 4]]"},
      {"ARRAY real Symmetric\n2 2\n1\n2e0\n3\n", "[[1, 2], [2, 3]]"},
      {"array integer skew-symmetric\n2 2\n7\n", "[[0, -7], [7, 0]]"},
      {"coordinate integer general\n2 2 1\n0 1 1\n",
       "f:3:1: error: expected a row from 1 to 2, but found 0: Matrix Market counts from 1"},
      {"coordinate integer general\n2 2 2\n1 1 1\n", "declares 2 entries, but the file ends after 1"},
      {"coordinate integer general\n2 2 1\n1 1 1\n1 2 1\n",
       "f:4:1: error: the header declares 1 entries, but the file has more"},
      {"coordinate integer symmetric\n2 2 2\n2 1 1\n1 2 1\n",
       "f:4:5: error: the entry in row 1, column 2 is given twice"},
      {"coordinate integer general\n2 2 4\n1 2 1\n2 1 1\n1 2 -4\n1 2 1\n", "[[0, -2], [1, 0]]"},
      {"coordinate integer skew-symmetric\n2 2 3\n1 1 0\n2 1 -2\n2 1 -1\n", "[[0, 3], [-3, 0]]"},
      {"coordinate integer skew-symmetric\n2 2 1\n1 1 1\n", "only zeros on its diagonal"},
      {"coordinate pattern general\n2 2 2\n1 2\n1 2\n",
       "f:4:1: error: the entry in row 1, column 2 is given twice"},
      {"coordinate integer general\n2 2 2\n1 1 1\n1 1 18446744069414584320\n",
       "'18446744069414584321' is out of range"},
      {"coordinate real hermitian\n2 2 1\n2 1 3\n", "[[0, 3], [3, 0]]"},
      {"array integer general\n%the \"big one\n2 2\n1\n3\n2\n4\n", "[[1, 2], [3, 4]]"},
      {"coordinate real general\n2 2 1\n1 1 0.5\n", "the fraction"},
      {"coordinate complex general\n", "but found 'complex'"}};
  for (auto [rest, outcome] : cases)
    EXPECT_THAT(read("f", std::string("%%MatrixMarket matrix ") + rest, {2, 2}), HasSubstr(outcome)) << rest;
}

TEST_F(Formats, MatrixMarketVectors) {
  EXPECT_EQ(read("f", "%%MatrixMarket vector coordinate real general\n3 2\n3 7\n1 -1\n", {3}), "[-1, 0, 7]");
  EXPECT_EQ(read("f", "%%MatrixMarket vector coordinate pattern general\n3 1\n2\n", {3}), "[0, 1, 0]");
  EXPECT_EQ(read("f", "%%MatrixMarket vector array integer general\n3\n4\n5\n6\n", {3}), "[4, 5, 6]");
}

TEST_F(Formats, NothingIsWrittenUnderTheNameOfAnotherFormat) {
  auto outcome = [](const std::string& path, const data::Format* format) {
    return outcomeOf([&] {
      data::requireWritable(format, {2}, path);
      return "written";
    });
  };
  for (const char* path : {"o.npz", "o.XLSX", "o.csv.gz", "o.parquet", "o.wtns"}) {
    EXPECT_THAT(outcome(path, data::formatOfPath(path)), HasSubstr("cannot write this kind of file")) << path;
    EXPECT_EQ(outcome(path, data::formatNamed("csv")), "written") << path;
  }
  for (const char* path : {"o", "o.txt", "o.out", "/dev/stdout"})
    EXPECT_EQ(outcome(path, data::formatOfPath(path)), "written") << path;
}

TEST_F(Formats, GraphsAreSimpleAndUndirected) {
  arguments.formats = {"t=graph"};
  for (const char* bytes :
       {"# Nodes: 3\n# From\tTo\n0\t1\n1\t0\n2\t2\n2\t1\n", "from,to\n0,1\n1,2\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 4\n1 2 0.5\n3 2 7\n1 1 1\n1 3 0\n"})
    EXPECT_EQ(read("f", bytes, {3, 3}), "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]") << bytes;
  EXPECT_THAT(read("f", "0 3\n", {3, 3}), HasSubstr("f:1:3: error: expected a vertex from 0 to 2"));
  EXPECT_THAT(read("f", "0 1 0\n1 0 1\n0 1 0\n", {3, 3}), HasSubstr("but found 3 columns"));
}

TEST_F(Formats, WitnessMustBeOverTheProgramsField) {
  auto section = [](uint32_t type, const std::string& body) {
    return bytesOf({type}) + bytesOf<uint64_t>({body.size()}) + body;
  };
  std::string file =
      "wtns" + bytesOf<uint32_t>({2, 2}) + section(2, bytesOf<uint64_t>({1, 33})) +
      section(1, bytesOf<uint32_t>({8}) + bytesOf({field.modulus.get_ui()}) + bytesOf<uint32_t>({2}));
  EXPECT_EQ(read("f", file, {2}), "[1, 33]");
  EXPECT_THAT(read("f", file.substr(0, file.size() - 1), {2}),
              HasSubstr("the file ends in the middle of the header"));
  field = *abi::BaseField::named("bn254");
  EXPECT_THAT(read("f", file, {2}), HasSubstr("the program's field is bn254"));
}

TEST_F(Formats, AnyServesASparseInput) {
  for (const std::string& bytes :
       {std::string("0,7\n9,0\n"), std::string("[[0, 7], [9, 0]]"),
        npyFile("|u1", "2, 2", bytesOf<uint8_t>({0, 9, 7, 0}), "True"),
        std::string("%%MatrixMarket matrix coordinate integer general\n2 2 3\n2 1 9\n1 1 0\n1 2 7\n")}) {
    save("f", bytes);
    abi::TableData data = table("f", {.name = "t", .shape = {2, 2}, .sparse = true});
    EXPECT_THAT(data.positions, testing::ElementsAre(1, 2));
    EXPECT_EQ(std::string(reinterpret_cast<const char*>(data.words.data()), data.words.size()),
              bytesOf<uint64_t>({7, 9}));
    EXPECT_THAT(data::probeShape({.path = "f"}, 2, {}).extents, testing::ElementsAre(2, 2));
  }
}

TEST_F(Formats, WhatIsWrittenReadsBack) {
  save("source.csv", "1,-2,3\n4,5,-6\n");
  abi::TableData data = table("source.csv", {.name = "t", .shape = {2, 3}});
  for (bool isSigned : {false, true})
    for (std::string name : {"f.csv", "f.tsv", "f.json", "f.npy", "f.mtx"}) {
      std::string bytes;
      data::Writer out([&](std::string_view piece) { bytes += piece; });
      data::writeTable(out, {field, {"t", {2, 3}, isSigned}, data}, data::formatOfPath(name), name);
      EXPECT_EQ(read(name, bytes, {2, 3}), "[[1, -2, 3], [4, 5, -6]]") << name;
    }
}

} // namespace
} // namespace spc::test
