#include "test/unit/data/scratch.h"

namespace spc::test {
namespace {

using Delimited = DataFile;

TEST_F(Delimited, ReadsANamedColumnHoweverTheFileWasSaved) {
  for (const char* bytes :
       {"name,pay\nAnn,1200\nBo,45000\n", "name;pay\r\nAnn;1200,00\r\nBo;4,5E+04",
        "name\tpay\nAnn Lee\t1200.0\nBo\t4.5E+04\n", "name pay\nAnn   1200\n  Bo\t45000\n",
        "name|pay\nAnn|1 200\nBo|45'000\n", "sep=;\nname;pay\nLee, Ann;1200\nRay, Bo;45000\n",
        "Pay, by name\n\nname,pay\nAnn,1200\n\n,\nBo,45000\n\n", "Pay,\nname,pay\nAnn,1200\nBo,45000\n",
        " Name , PAY \nAnn , 1200\nBo ,\t+45000 \n",
        "\"name\",\"pay\"\n\"Ann \"\"A\"\",\nLee\",\"1,200\"\n\"Bo\",\"45,000\"\n",
        "name;pay\nAnn;1.200\nBo;45.000,00\n", "name,pay,\nAnn,1200,\nBo,0xafc8,\n",
        "# name,pay\nAnn,1200\n# a note\nBo,45000\n", ",pay\n0,1200\n1,45000\n", "Pay\n\npay\n1200\n45000\n",
        "pay\n\"1,200\"\n\"45,000\"\n", "sep=#\n# pay\nAnn#1200\n# 45000\n"})
    EXPECT_EQ(read("f.csv:pay", bytes, {2}), "[1200, 45000]") << bytes;
}

TEST_F(Delimited, FindsAHeaderWithoutBeingTold) {
  for (const char* bytes :
       {"1,2\n3,4\n", "a,b\n1,2\n3,4\n", "Title\na,b\n1,2\n3,4\n", "Title\n1,2\n3,4\n", "# note\n1 2\n3 4\n",
        "Title,\n,\na,b\n1,2\n3,4\n", "Title,\n,\n1,2\n3,4\n", "1,2,\n3,4,\n", "1,\t2\n3,\t4\n"})
    EXPECT_EQ(read("f.txt", bytes, {2, 2}), "[[1, 2], [3, 4]]") << bytes;
  EXPECT_EQ(read("f.txt", "Title\n\"\"\nMonthly pay\n1\n2\n", {2}), "[1, 2]");
}

TEST_F(Delimited, PicksColumnsInTheOrderGiven) {
  EXPECT_EQ(read("f.csv:c,1", "a,b,c\n1,x,3\n4,y,6\n", {2, 2}), "[[3, 1], [6, 4]]");
  EXPECT_EQ(read("f.csv:2", "x,1\ny,2\n", {2}), "[1, 2]");
  EXPECT_EQ(read("f.csv:2021", "name,2020,2021\nx,1,2\ny,3,4\n", {2}), "[2, 4]");
  EXPECT_EQ(read("f.csv:pay, net", "a,\"pay, net\"\n1,2\n", {}), "2");
  EXPECT_EQ(read("f.csv:a:b", "a:b,c\n1,2\n", {}), "1");
}

TEST_F(Delimited, FitsRowsToAnyRank) {
  EXPECT_EQ(read("f.csv", "1,2,3\n", {3}), "[1, 2, 3]");
  EXPECT_EQ(read("f.csv", "1,2,3,4\n5,6,7,8\n", {2, 2, 2}), "[[[1, 2], [3, 4]], [[5, 6], [7, 8]]]");
  EXPECT_THAT(read("f.csv", "1,2,3\n4,5,6\n", {3, 2}),
              HasSubstr("expected shape [3, 2] for 't', but found 2 rows of 3 columns"));
  EXPECT_THAT(read("f.csv", "1\n2\n3\n4\n", {2, 2}), HasSubstr("4 rows of 1 column"));
  EXPECT_THAT(read("f.csv", "1\n2\n3\n", {2}), HasSubstr("3 rows"));
}

TEST_F(Delimited, RefusesWhatItWouldHaveToGuess) {
  const char* cases[][3] = {
      {"f.csv:b", "a,b\n1,2.5\n",
       "f.csv:2:3: error: expected an integer for 't', but found the fraction '2.5'"},
      {"f.csv:b", "a,b\n1,\n1,2\n", "f.csv:2:3: error: expected an integer for 't', but found an empty cell"},
      {"f.csv:b", "a;b\n1;1.000\n", "f.csv:2:3: error: '1.000' is ambiguous"},
      {"f.csv:b", "a\tb\n1\t1,234\n", "'1,234' is ambiguous"},
      {"f.csv:b", "a,b\n1,\"12,34\"\n", "the fraction '12,34'"},
      {"f.csv:b", "a,b\n1,1,200\n", "f.csv:2:1: error: expected 2 cells in each row, but this one has 3"},
      {"f.csv:b", "a,b,c\n1,2,\n1,1,200,\n", "f.csv:3:1: error: expected 3 cells"},
      {"f.csv:b", "a,b,c\n1,2,3\n1,2\n1,2,3\n", "f.csv:3:1: error: expected 3 cells"},
      {"f.csv:b", "a,b\nx,1\ny,2\nTotal,3\n", "f.csv:4:1: error: this row looks like a total"},
      {"f.csv:b", "a,b\n\"x,1\ny,2\n", "f.csv:2:1: error: this quote is never closed"},
      {"f.csv:b", "a,b\n\"x,1\n\"y\",2\n", "f.csv:2:1: error: this quote is not closed"},
      {"f.csv:b", "b,b\n1,2\n", "columns 1 and 2 are both named 'b'"},
      {"f.csv:slary", "a,salary\n1,2\n", "did you mean 'salary'?"},
      {"f.csv:3", "1,2\n", "there is no column 3"},
      {"f.csv:0", "1,2\n", "there is no column 0"},
      {"f.csv:2", "Ann,\nBo,5\nCy,6\n",
       "f.csv:1:5: error: expected an integer for 't', but found an empty cell"},
      {"f.csv:2", "Ann,\n\nBo,5\n\nCy,6\n", "f.csv:1:5"},
      {"f.txt:2", "Ann Lee 4\nBo 5\nCy 6\n", "f.txt:1:5"},
      {"f.csv:2", "Ann,N/A\nBo,5\n", "f.csv:1:5"},
      {"f.csv", "12O\n5\n", "f.csv:1:1"},
      {"f.csv", "$5\n5\n", "f.csv:1:1"},
      {"f.csv", "#N/A\n5\n", "f.csv:1:1"},
      {"f.csv", "pay\n5\n\"\"\n6\n", "f.csv:3:2"},
      {"f.csv", "pay\n\"\"\n6\n", "f.csv:2:2"},
      {"f.csv", "pay\nunknown\n5\n", "f.csv:2:1"},
      {"f.csv", "name,pay\nAnn,5\n", "from 'name', 'pay'"},
      {"f.csv", "Title\n\n# note\n", "the file holds no data"},
      {"f.csv", "\n\n", "the file holds no data"}};
  for (auto [argument, bytes, message] : cases)
    EXPECT_THAT(read(argument, bytes, {1}), HasSubstr(message)) << bytes;
}

TEST_F(Delimited, TakesTheDecimalMarkWhenTold) {
  arguments.decimalMark = data::DecimalMark::Comma;
  EXPECT_EQ(read("f.csv", "1.000;2\n", {2}), "[1000, 2]");
  arguments.decimalMark = data::DecimalMark::Point;
  EXPECT_EQ(read("f.csv", "1.000;2\n", {2}), "[1, 2]");
}

TEST_F(Delimited, HoldsValuesToTheFieldsSize) {
  EXPECT_EQ(read("f.csv", "18446744069414584320,-18446744069414584320,-0,true\n", {4}), "[-1, 1, 0, 1]");
  for (const char* value : {"18446744069414584321", "-18446744069414584321", "18446744073709551616", "1e30",
                            "1e99999999999999999999"})
    EXPECT_THAT(read("f.csv", value, {}),
                HasSubstr("out of range for 't': expected a magnitude below 18446744069414584321"));
  field = *abi::BaseField::named("bn254");
  EXPECT_EQ(read("f.csv", "-5,123456789012345678901234567890.0\n", {2}),
            "[-5, 123456789012345678901234567890]");
  field = abi::BaseField::binary(8);
  EXPECT_EQ(read("f.csv", "255", {}), "255");
  EXPECT_THAT(read("f.csv", "256", {}), HasSubstr("out of range"));
  EXPECT_THAT(read("f.csv", "-1", {}), HasSubstr("non-negative"));
}

TEST_F(Delimited, HoldsIndicesToTheirBound) {
  field = *abi::BaseField::named("babybear");
  abi::InputSpec spec{.name = "t", .shape = {2}, .indexBound = uint64_t{1} << 32};
  save("f.csv", "4294967295,1\n");
  EXPECT_EQ(abi::readWord(table("f.csv", spec).words.data(), 8), 4294967295U);
  for (const char* bytes : {"4294967296,1\n", "-1,1\n"}) {
    save("f.csv", bytes);
    EXPECT_THAT([&] { table("f.csv", spec); },
                testing::ThrowsMessage<UserError>(HasSubstr("an index from 0 to 4294967295")));
  }
}

} // namespace
} // namespace spc::test
