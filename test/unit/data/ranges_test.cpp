// Typed tables take the integers of their range, and give them back.
#include "runtime/data/table_builder.h"
#include "test/unit/data/scratch.h"

namespace spc::test {
namespace {

class TypedFile : public DataFile {
protected:
  /// The entries as a typed output shows them, or the error.
  std::string readTyped(const std::string& name, std::string_view bytes, const abi::Shape& shape,
                        const abi::IntegerRange& range) {
    save(name, bytes);
    return outcomeOf([&] {
      abi::OutputSpec spec{.name = "t", .shape = shape, .range = range};
      abi::TableData data = table(name, data::asInput(spec));
      return textOf(
          [&](data::Writer& out) { data::writeNested(out, {field, spec, data}, data::Nesting::Text); });
    });
  }

  static std::string textOf(const std::function<void(data::Writer&)>& write) {
    std::string text;
    data::Writer out([&](std::string_view piece) { text += piece; });
    write(out);
    out.flush();
    return text;
  }

  /// A vector of these integers, in the format that the name ends in.
  std::string written(const std::string& name, const std::vector<mpz_class>& integers) const {
    abi::BaseField wide = *abi::BaseField::named("bls12_381");
    abi::OutputSpec spec{.name = "t",
                         .shape = {integers.size()},
                         .range = {{std::ranges::min(integers), std::ranges::max(integers)}}};
    data::TableBuilder builder(wide, data::asInput(spec));
    for (size_t i = 0; i < integers.size(); ++i)
      EXPECT_TRUE(builder.set(i, data::Number::of(integers[i] < 0, abs(integers[i]))));
    abi::TableData data = builder.finish();
    return textOf([&](data::Writer& out) {
      data::writeTable(out, {wide, spec, data}, data::formatOfPath(name), name);
    });
  }
};

TEST_F(TypedFile, EveryFormatTakesBothEndsAndNothingPastThem) {
  mpz_class one = 1, babybear = abi::BaseField::named("babybear")->size();
  for (const auto& [name, range] : std::vector<std::pair<const char*, abi::IntegerRange>>{
           {"goldilocks", {-128, 127}},
           {"goldilocks", {5, 9}},
           {"goldilocks", {-(one << 62), one << 62}},
           {"goldilocks", {-(one << 70), -(one << 70) + 9}},
           {"babybear", {3'000'000'000, 3'000'000'099}},
           {"babybear", {babybear - 3, babybear}},
           {"babybear", {-babybear, -1}},
           {"koalabear", {-9, -2}},
           {"bn254", {-(one << 252), one << 252}}}) {
    field = *abi::BaseField::named(name);
    const auto& [low, high] = range;
    for (std::string file : {"t.csv", "t.json", "t.mtx", "t.npy"}) {
      if (file == "t.npy" && !low.fits_slong_p())
        continue;
      SCOPED_TRACE(range.toString() + " in " + name + " as " + file);
      EXPECT_EQ(readTyped(file, written(file, {high, low, low + 1}), {3}, range),
                "[" + high.get_str() + ", " + low.get_str() + ", " + mpz_class(low + 1).get_str() + "]");
      for (const mpz_class& stray : std::vector<mpz_class>{low - 1, high + 1})
        EXPECT_THAT(readTyped(file, written(file, {low, high, stray}), {3}, range),
                    HasSubstr("is out of range for 't': expected an integer in " + range.toString()));
    }
  }
}

TEST_F(TypedFile, AResidueIsNotItsNegativeNumber) {
  EXPECT_THAT(readTyped("t.csv", "1\n18446744069414584320\n", {2}, {-1, 1}),
              testing::AllOf(HasSubstr("t.csv:2:1"), HasSubstr("expected an integer in -1..2")));
  EXPECT_THAT(readTyped("t.npy", written("t.npy", {1, field.size() - 1}), {2}, {-1, 1}),
              HasSubstr("at entry [1]: '18446744069414584320' is out"));
}

TEST_F(TypedFile, AnEntryThatIsLeftOutIsZero) {
  std::string matrix = "%%MatrixMarket matrix coordinate integer general\n2 2 3\n2 2 7\n1 1 5\n1 2 6\n";
  EXPECT_EQ(readTyped("t.mtx", matrix, {2, 2}, {0, 7}), "[[5, 6], [0, 7]]");
  EXPECT_THAT(readTyped("t.mtx", matrix, {2, 2}, {1, 7}),
              testing::AllOf(HasSubstr("t.mtx"),
                             HasSubstr("entry [1, 0] is left out, and '0' is out of range for 't'")));
}

TEST_F(TypedFile, ASparseTableKeepsNoImageThatIsZero) {
  field = abi::BaseField::prime(97);
  save("t.csv", "96\n97\n98\n");
  abi::TableData data = table("t.csv", {.name = "t", .shape = {3}, .sparse = true, .range = {{90, 100}}});
  EXPECT_THAT(data.positions, testing::ElementsAre(0, 2));
}

} // namespace
} // namespace spc::test
