#include "test/unit/data/scratch.h"

// Files whose reading needs judgement: what is read, what is warned of, and how each doubt is settled.
namespace spc::test {
namespace {

struct Case {
  /// What follows the file's name, such as `:pay`.
  std::string picks;
  std::string bytes;
  /// A word for `--assume`, or `point` or `comma` for `--decimal`.
  std::string option;
  /// The entries, or a part of the error.
  std::string outcome;
  /// A part of the only warning. Empty if there must be none.
  std::string warning;
};

class Guesses : public DataFile {
protected:
  /// Takes each table's size from its file, as `spc run` does.
  void check(size_t rank, std::initializer_list<Case> cases, const std::string& name = "f") {
    for (const Case& one : cases) {
      SCOPED_TRACE(one.bytes + "as " + name + one.picks + " " + one.option);
      std::string outcome = outcomeOf([&] { return readSized(name, one, rank); });
      if (one.outcome.starts_with('['))
        EXPECT_EQ(outcome, one.outcome);
      else
        EXPECT_THAT(outcome, HasSubstr(one.outcome));
      if (one.warning.empty())
        EXPECT_EQ(warnings, "");
      else
        EXPECT_THAT(warnings, HasSubstr(one.warning));
      EXPECT_EQ(warnings.find("warning:"), warnings.rfind("warning:")) << warnings;
    }
  }

private:
  std::string readSized(const std::string& name, const Case& one, size_t rank) {
    using data::DecimalMark;
    arguments.decimalMark = one.option == "point"   ? DecimalMark::Point
                            : one.option == "comma" ? DecimalMark::Comma
                                                    : DecimalMark::Unknown;
    arguments.assumptions.clear();
    if (!one.option.empty() && arguments.decimalMark == DecimalMark::Unknown)
      arguments.assumptions = {"t=" + one.option};
    arguments.assignments = {"t=" + name + one.picks};
    save(name, one.bytes);
    warnings.clear();
    data::WarningSink collect = [&](const data::Warning& warning) { warnings += warning.render(); };
    abi::Shape shape = data::probeShape(data::bind(arguments).at("t").origin, rank, collect).extents;
    return read(name + one.picks, one.bytes, rank == 1 ? abi::Shape{data::entryCount(shape)} : shape);
  }
};

TEST_F(Guesses, ALoneColumnKeepsItsSeparators) {
  const char *salaries = "salary\n52,000\n61,500\n", *unpadded = "52,100\n61,500\n";
  check(1, {{":salary", salaries, "point", "[52000, 61500]"},
            {":1", salaries, "point", "[52000, 61500]"},
            {"", salaries, "point", "[52000, 61500]"},
            {":1", salaries, "", "f:2:1: error: '52,000' is ambiguous"},
            {":slary", salaries, "", "did you mean 'salary'?"},
            {":1", "950\n1,200\n1,234,567\n", "", "[950, 1200, 1234567]"},
            {":1", "52,000\n61,500\n", "point", "[52000, 61500]", "is read as one number"},
            {":1", "salary\n52,100\n61,500\n", "point", "[52100, 61500]", "is read as one number"},
            {":1", "salary\n52 000\n61 500\n", "", "[52000, 61500]"},
            {":monthly_pay", "Monthly pay\n52 100\n61 500\n", "", "[52100, 61500]"},
            {":1", "Monthly pay\n52 000\n61 500\n", "", "[52, 61]", "may be one number"},
            {":1", "Monthly pay\n52 000\n61 500\n", "one-column", "[52000, 61500]"},
            {":1", "pay\n1,20,000\n2,40,000\n", "", "[1, 2]", "may be one number"},
            {":1", unpadded, "", "[52, 61]", "f:1:1: warning: '52,100' is read as 2 cells"},
            {":1", unpadded, "several-columns", "[52, 61]"},
            {":1", unpadded, "one-column", "'52,100' is ambiguous"},
            {":2", unpadded, "", "[100, 500]"},
            {":Betrag", "Betrag\n1200,00\n1300,00\n", "comma", "[1200, 1300]"},
            {":1", "Betrag\n12,50\n7,00\n", "comma", "the fraction '12,50'", "is read as one number"},
            {":1", "12,50\n7,00\n", "", "[12, 7]", "may be one number"},
            {":2", "name pay\nAnn 52 000\nBo 61 500\n", "", "[52, 61]", "split at their spaces"},
            {":1", "a,b\n52,100\n61,500\n", "", "[52, 61]"}});
  check(2, {{"", unpadded, "", "[[52, 100], [61, 500]]"},
            {"", salaries, "point", "[[52000], [61500]]", "is read as one number"},
            {"", "5\t1\n7\t2\n9 4\n", "", "[[5, 1], [7, 2], [9, 4]]"}});
}

TEST_F(Guesses, TheDecimalMark) {
  const char* bare = "name,pay\na,52.000\n";
  check(1, {{":pay", bare, "", "[52]", "f:2:3: warning: '52.000' is read with a decimal point"},
            {":pay", bare, "point", "[52]"},
            {":pay", bare, "comma", "[52000]"},
            {":pay", "rate,pay\n0.5,52.000\n", "", "[52]"},
            {":pay", "name,pay\na,\"52,000\"\n", "", "[52000]"},
            {":qty", "qty,price\n2.000,\"12,50\"\n3.000,\"7,25\"\n", "", "[2000, 3000]", "a decimal comma"}});
  arguments.decimalMark = data::DecimalMark::Point;
  EXPECT_EQ(abi::readWord(table("1,200", {.name = "t"}).words.data(), 8), 1200);
}

TEST_F(Guesses, CommentedRows) {
  const char *commented = "name,pay\na,100\n# b,900\nc,5\n", *tight = "name,pay\na,100\n#b,900\n//d,1\nc,5\n";
  check(1,
        {{":pay", commented, "", "[100, 900, 5]", "f:3:1: warning: this row is read as data"},
         {":pay", commented, "comments", "[100, 5]"},
         {":pay", commented, "no-comments", "[100, 900, 5]"},
         {":pay", tight, "", "[100, 900, 1, 5]", "may be commented out"},
         {":pay", tight, "comments", "[100, 5]"},
         {":pay", "name,pay\na,100\nb,5\n# exported May 3, 2024\n", "", "[100, 5]", "left out as a comment"},
         {":pay", "name,pay\na,100\n# by Ann, with thanks\n", "", "[100]"},
         {":pay", "rank,pay\n#1,100\n#2,5\n", "", "[100, 5]"},
         {":#_of_rooms", "# of rooms,price\n1,10\n2,20\n", "", "[1, 2]"}});
}

TEST_F(Guesses, TotalsWithLabels) {
  for (const char* rows :
       {"a,100\nb,5\nc,7\nTotal,112\n", "a,100\nb,5\nc,7\nAll,112\n",
        "a,100\nb,5\nc,7\n,\n** TOTAL: **,112\n", "a,100\nb,5\nTotal,105\nc,7\nTotal,7\nGrand Total,112\n",
        "a,100\nb,5\nc,7\n合计,112\n", "a,100\nb,5\nEast Total,105\nc,7\nWest Total,7\n",
        "a,100\nb,5\nSubtotal,105\nc,7\n", "a,100\nb,5\nc,7\nTotal,112\nAverage,37\n",
        "a,100\nb,5\nc,7\nTotal,113\n"}) {
    std::string bytes = std::string("name,pay\n") + rows;
    check(1, {{":pay", bytes, "", "looks like a total"}, {":pay", bytes, "totals", "[100, 5, 7]"}});
  }
  const char *indexed = ",name,pay\n0,a,100\n1,b,5\n2,Total,105\n",
             *firm = "firm,pay\nBP,4\nTotal,9\nEni,2\n";
  check(1, {{":pay", indexed, "", "f:4:3: error: this row looks like a total"},
            {":pay", indexed, "totals", "[100, 5]"},
            {":pay", indexed, "no-totals", "[100, 5, 105]"},
            {":pay", firm, "", "[4, 9, 2]", "f:3:1: warning: this row is read as data, but is labelled"},
            {":pay", firm, "no-totals", "[4, 9, 2]"},
            {":pay", std::string(firm) + "Esso,1\nSum,7\n", "totals", "[4, 2, 1]", "left out for its label"},
            {":pay", "name,pay\nTotal,105\na,100\nb,5\n", "totals", "[100, 5]"},
            {":pay", "film,pay\nTotal Recall,4\nAll,9\nAverage,2\nSumo,1\n", "", "[4, 9, 2, 1]"}});
  const char* margins = "sex,a,b,All\nf,1,2,3\nm,30,4,34\nAll,31,6,37\n";
  check(2, {{"", margins, "index,totals", "[[1, 2], [30, 4]]"},
            {"", "a,b,Total\n4,2,6\n", "", "[[4, 2, 6]]", "f:1:5: warning: this column is read as data"},
            {"", "count,price,total\n4,3,12\n", "", "[[4, 3, 12]]"}});
}

TEST_F(Guesses, TotalsByTheirValuesAlone) {
  for (const char* rows : {"a,100\nb,5\nc,7\nYhteensä,112\n", "World,112\na,100\nb,5\nc,7\n",
                           "a,100\nb,5\n,105\nc,7\n", "a,100\nb,5\nEast,105\nc,7\nWest,7\nWorld,112\n"}) {
    std::string bytes = std::string("name,pay\n") + rows;
    check(1, {{":pay", bytes, "totals", "[100, 5, 7]"}});
    arguments.assumptions.clear();
    read("f:pay", bytes, {3});
    EXPECT_THAT(warnings, HasSubstr("is the sum of other rows")) << bytes;
  }
  check(1, {{"", "100\n5\n105\n", "", "[100, 5, 105]", "f:3:1: warning"},
            {"", "100\n5\n105\n", "no-totals", "[100, 5, 105]"},
            {"", "100\n200\n300\n", "", "[100, 200, 300]"},
            {"", "1\n3\n4\n", "", "[1, 3, 4]"},
            {"", "50\n0\n50\n", "", "[50, 0, 50]"}});
  check(2, {{"", "10,1\n15,2\n25,4\n", "", "[[10, 1], [15, 2], [25, 4]]"}});
}

TEST_F(Guesses, FootersOfOtherStatistics) {
  const std::string people = "name,pay\nAl,100\nBo,250\nCy,70\n";
  for (const char* footer :
       {"Average,140\nMedian,100\n", "Min,70\nMax,250\n", "Count,3\n", "Grand,420\nCount,3\n",
        "Total,420\nMean,140\nMax,250\nCount,3\n", "Mean,140\nTotal,420\n"}) {
    check(1, {{":pay", people + footer, "totals", "[100, 250, 70]"}});
    arguments.assumptions.clear();
    std::string outcome = read("f:pay", people + footer, {3});
    EXPECT_THAT(outcome + warnings, HasSubstr("--assume t=totals")) << footer;
  }
  // These are people.
  check(1, {{":pay", people + "Max,91\nMin,33\n", "", "[100, 250, 70, 91, 33]"},
            {":pay", people + "Max,250\nDi,4\n", "", "[100, 250, 70, 250, 4]"}});
}

TEST_F(Guesses, NoAdviceLeadsToAMisreading) {
  for (const char* bytes : {"52,100\n61,500\n47,250\n", "name,2023\nAl,110\nBo,260\n"})
    EXPECT_THAT(read("f", bytes, {3}),
                testing::AllOf(HasSubstr("first settle"), testing::Not(HasSubstr("pick"))));
  check(1, {{":1", ",pay\n0,100\n1,250\n", "index", "the data starts at column 2"},
            {":2", ",pay\n0,100\n1,250\n", "index", "[100, 250]"},
            {":2", "Al,52,000\nBo,61,500\n", "", "[52, 61]", "may be one number"},
            {":2", "Al,52,000\nBo,61,500\n", "several-columns", "[52, 61]"},
            {"", "TBD\n61500\n900\n", "", "but found 'TBD'"}});
}

TEST_F(Guesses, HeadersOfNumbers) {
  const char *years = "country,2019,2020\nx,1,2\ny,3,4\n", *unnamed = "0,1\n10,20\n30,45\n",
             *pandas = ",0,1\n0,10,20\n1,30,40\n";
  check(1, {{":3", years, "", "[2, 4]", "f:1:1: warning: this row is taken as the header"},
            {":3", years, "header", "[2, 4]"},
            {":3", years, "no-header", "[2020, 2, 4]"},
            {":2020", years, "", "[2, 4]"},
            {":2", "country,2019\nx,1\ny,3\n", "", "[2019, 1, 3]", "may be a header"},
            {":2", "id,2019\n7,1\n8,3\n", "", "[1, 3]"},
            {":2", "Ann,1985\nBo,1990\n", "", "[1985, 1990]"},
            {":0", pandas, "", "[10, 30]"},
            {":1", "x,0,1\n7,10,20\n8,30,40\n", "", "[7, 8]", "column 3 is named 1"},
            {":1", pandas, "pick-by-name", "[20, 40]"},
            {":0", "0,5\n1,6\n", "", "there is no column 0"}});
  check(2, {{":0,1", pandas, "", "[[10, 20], [30, 40]]"},
            {"", unnamed, "", "[[0, 1], [10, 20], [30, 45]]", "may be a header"},
            {"", unnamed, "header", "[[10, 20], [30, 45]]"},
            {"", unnamed, "no-header", "[[0, 1], [10, 20], [30, 45]]"},
            {"", "# a,b\n5,6\n", "header", "[[5, 6]]"},
            {"", "0,1,2\n3,4,5\n", "", "[[0, 1, 2], [3, 4, 5]]"},
            {"", "0,1\n1,0\n", "", "[[0, 1], [1, 0]]"}});
}

TEST_F(Guesses, ABadFirstCellIsNoHeader) {
  check(1, {{"", "about 52000\n7\n", "", "[7]", "taken as the header, but may be data"},
            {"", "５２\n7\n", "", "[7]", "taken as the header, but may be data"},
            {"", "about 52000\n7\n", "no-header", "but found 'about 52000'"},
            {"", "Pay 2024\n7\n", "", "[7]"}});
  // Following such advice would drop a row of data.
  for (const char* bytes : {"N/A,5\n6,7\n", "12O,5\n6,7\n"})
    EXPECT_THAT(read("f", bytes, {2, 2}),
                testing::AllOf(HasSubstr("error"), testing::Not(HasSubstr("--assume"))));
  EXPECT_THAT(read("f:2", "name,2019-01\nx,7\n", {1}), HasSubstr("--assume t=header"));
}

TEST_F(Guesses, IndexColumns) {
  const char *pandas = ",a,b\n0,10,20\n1,30,40\n", *r = "\"a\" \"b\"\n\"1\" 10 20\n\"2\" 30 40\n";
  check(2, {{"", pandas, "", "[[0, 10, 20], [1, 30, 40]]", "f:1:1: warning: the first column"},
            {"", pandas, "index", "[[10, 20], [30, 40]]"},
            {"", pandas, "no-index", "[[0, 10, 20], [1, 30, 40]]"},
            {"", r, "index", "[[10, 20], [30, 40]]"},
            {"", "id,a\n1,7\n2,9\n", "", "[[1, 7], [2, 9]]", "only counts the rows"},
            {"", "0,7\n1,7\n2,7\n3,7\n4,7\n", "", "[[0, 7], [1, 7], [2, 7], [3, 7], [4, 7]]", "only counts"},
            {"", ",a\nx,1\n", "no-index", "from 'a'"}});
  check(1, {{":a", r, "", "[10, 30]"},
            {":a", pandas, "", "[10, 30]"},
            {":1", pandas, "", "[0, 1]", "may only label the rows"},
            {":a", "a b\nx 10 20\ny 30 40\n", "index", "[10, 30]"},
            {":pay", "\"name\",\"pay\"\n\"Ann\",52,000\n", "", "expected 2 cells in each row"}});
}

TEST_F(Guesses, EmptyRowsAndCells) {
  const char *missing = "a,b\n1,2\n,\n3,4\n", *shifted = "name,pay,note\nAnn,52,000,\nBo,61,500,\n";
  check(1, {{":a", missing, "", "[1, 3]", "f:3:1: warning: this empty row is left out"},
            {":a", missing, "gaps", "[1, 3]"},
            {":a", missing, "no-gaps", "f:3:1: error: this row's values are missing"},
            {":a", "a,b\n1,2\n\n3,4\n,\n", "", "[1, 3]"},
            {"", "a\n1\n\n3\n5\n", "", "[1, 3, 5]", "f:3:1: warning"},
            {"", "1\n\n3\n\n5\n", "", "[1, 3, 5]"},
            {":pay", shifted, "", "[52, 61]", "f:2:1: warning: this row ends with a delimiter"},
            {":pay", shifted, "trailing-delimiter", "[52, 61]"},
            {":pay", shifted, "no-trailing-delimiter", "expected 3 cells in each row"},
            {":pay", "name,pay,\nAnn,52,\n", "", "[52]"},
            {"", "pay\n\n5\n7\n", "", "[5, 7]", "f:2:1: warning: this empty row"},
            {"", "\"\"\n5\n7\n", "", "[5, 7]", "f:1:1: warning: this empty row"},
            {"", "\"\"\n5\n7\n", "no-gaps", "found an empty cell"}});
  check(2, {{"", "5,6,\n7,9,\n", "", "[[5, 6], [7, 9]]", "a last column may be missing"},
            {"", "5,6,\n7,9,\n", "trailing-delimiter", "[[5, 6], [7, 9]]"}});
}

TEST_F(Guesses, EdgeLists) {
  arguments.formats = {"t=graph"};
  const char *triangle = "[[0, 1, 1], [1, 0, 1], [1, 1, 0]]", *path = "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]";
  const char* counted = "3 2\n1 2\n2 3\n";
  check(2, {{"", "0\t1\n1\t2\n2 0\n", "", triangle},
            {"", "0 1 5\n1 2 0.5\n2 0 0\n", "", path},
            {"", "0 1 {}\n1 2 {'a': 1, 'weight': 4}\n2 0 {}\n", "", triangle},
            {"", "0 1 {}\n1 2 {'weight': 4}\n2 0 {'weight': 0.0}\n", "", path},
            {"", ",source,target\n0,0,1\n1,1,2\n", "", path},
            {"", "id,from,to\n7,0,1\n8,1,2\n", "", "but found 3 columns"},
            {"", "3 3 2\n2 1\n3 2\n", "", path},
            {"", counted, "header", path},
            {"", "3\n0 1\n1 2\n", "header", path},
            {"", "2 2\n0 1\n1 2\n", "", path, "f:1:1: warning: the first line is read as an edge"},
            {"", "2 2\n0 1\n1 2\n", "no-header", path}});
  check(2, {{"", "2 1 1\n3 1 1\n3 2 1\n", "", triangle}}, "f.mtx");
}

TEST_F(Guesses, AssumptionsAreChecked) {
  check(1, {{"", "1\n", "total", "unknown assumption 'total'"},
            {"", "1\n", "totals,no-totals", "both 'no-totals' and its opposite"}});
}

} // namespace
} // namespace spc::test
