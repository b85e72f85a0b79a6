// Generated arithmetic against GMP: every entry point, at the fields' edges and at every vector tail.
#include "runtime/core/algebra/random.h"
#include "test/support/jit/jit.h"
#include "test/support/reference/reference_field.h"

#include <gtest/gtest.h>

namespace spc::test {
namespace {

using abi::Batch;

struct Case {
  std::string label;
  abi::BaseField base;
  unsigned degree;
  unsigned vectorBytes = 0;
  bool isBaseline = false;
};

std::vector<Case> cases() {
  auto named = [](const char* name) { return *abi::BaseField::named(name); };
  auto below = [](unsigned bits, long less) { return abi::BaseField::prime((mpz_class(1) << bits) - less); };
  return {{"goldilocks_baseline", named("goldilocks"), 2, 0, true},
          {"goldilocks_256_bits", named("goldilocks"), 2, 32},
          {"goldilocks_512_bits", named("goldilocks"), 3, 64},
          {"koalabear_baseline", named("koalabear"), 4, 0, true},
          {"koalabear_512_bits", named("koalabear"), 5, 64},
          {"babybear_256_bits", named("babybear"), 4, 32},
          {"largest_narrow_prime", below(31, 1), 2},
          {"byte_prime", abi::BaseField::prime(251), 3},
          {"large_extension", abi::BaseField::prime(3), 10},
          {"least_wide_prime", below(31, -11), 2},
          {"full_limb", below(64, 59), 2},
          {"bn254", named("bn254"), 1},
          {"bn254_baseline", named("bn254"), 1, 0, true},
          {"full_limb_baseline", below(64, 59), 2, 0, true},
          {"bls12_381", named("bls12_381"), 1},
          {"whole_limbs", below(104, 17), 1},
          {"three_words", below(192, 237), 1},
          {"largest_prime", below(512, 569), 1},
          {"binary_1", abi::BaseField::binary(1), 9},
          {"binary_8_baseline", abi::BaseField::binary(8), 2, 0, true},
          {"binary_33", abi::BaseField::binary(33), 2},
          {"binary_64", abi::BaseField::binary(64), 2},
          {"binary_64_baseline", abi::BaseField::binary(64), 1, 0, true},
          {"binary_100", abi::BaseField::binary(100), 1},
          {"binary_128_baseline", abi::BaseField::binary(128), 1, 0, true},
          {"binary_128_128_bits", abi::BaseField::binary(128), 1, 16},
          {"binary_128_256_bits", abi::BaseField::binary(128), 2, 32},
          {"binary_128_512_bits", abi::BaseField::binary(128), 1, 64}};
}

class GeneratedArithmetic : public testing::TestWithParam<Case> {
protected:
  GeneratedArithmetic()
      : spec(abi::FieldSpec::extend(GetParam().base, GetParam().degree)), reference(spec),
        generated(spec, options()) {
    mpz_class size = spec.base.size();
    for (const mpz_class& edge :
         {mpz_class(0), mpz_class(1), mpz_class(size - 1), mpz_class(size - 2), mpz_class(size / 2),
          mpz_class(0xffffffff), mpz_class(0x100000000), mpz_class(0xfffffffffffff),
          mpz_class(0xffefffffffffffff), mpz_class(size - 0xffffffff)})
      if (edge >= 0 && edge < size)
        edges.push_back(edge);
  }

  static codegen::Options options() {
#if defined(__x86_64__)
    const char* baseline = "x86-64";
#else
    const char* baseline = "generic";
#endif
    return {.cpu = GetParam().isBaseline ? baseline : "native", .vectorBytes = GetParam().vectorBytes};
  }

  /// Half of its words are edges.
  Table sample(Over over, uint64_t size) {
    WritableTable table(reference.field(), over, size);
    random.fill(table);
    for (unsigned plane = 0; plane < table.planes(); ++plane) {
      for (uint64_t i = 0; i < size; ++i) {
        uint8_t choice = 0;
        random.bytes({&choice, 1});
        if (choice % 2 == 0)
          abi::writeWord(edges[choice / 2 % edges.size()], table.word(i, plane), spec.base.wordBytes());
      }
    }
    return table;
  }

  /// Runs `work` with each implementation on a copy of `start`. What it leaves alone is compared too.
  bool agree(const Table& start, const std::function<void(const Field&, const WritableTable&)>& work) {
    WritableTable expected = start.clone(), actual = start.clone();
    work(reference.field(), expected);
    work(generated.field(), actual);
    return expected.elements() == actual.elements();
  }

  void checkElements() {
    Table values = sample(Over::Extension, 64);
    for (auto op : {&abi::FieldOps::add, &abi::FieldOps::subtract, &abi::FieldOps::multiply}) {
      EXPECT_TRUE(agree(values, [&](const Field& field, const WritableTable& out) {
        for (uint64_t i = 0; i < values.size(); ++i) {
          Element a = values[i];
          (field.ops().*op)(a.data(), a.data(), values[(i * 7 + 1) % values.size()].data(),
                            field.ops().context);
          out.set(i, a);
        }
      }));
    }
  }

  void checkKernel(Batch kernel, Over result, const std::vector<Over>& operands, uint64_t depth) {
    uint64_t widest =
        std::max<uint64_t>(64 / std::max(spec.base.wordBytes(), 4U), generated.field().ops().lanes);
    for (uint64_t lanes = 1; lanes <= 2 * widest + 1; ++lanes) {
      std::vector<Table> tables;
      std::vector<abi::Stream> streams;
      for (Over over : operands) {
        tables.push_back(sample(over, lanes * depth));
        streams.push_back(tables.back().stream(0, static_cast<int64_t>(lanes)));
      }
      for (uint64_t accumulate : {0, 1}) {
        ASSERT_TRUE(agree(sample(result, lanes + widest),
                          [&](const Field& field, const WritableTable& out) {
                            abi::OutStream target = out.stream();
                            field.kernel(kernel)(&target, streams.data(), field.ops().context, lanes, depth,
                                                 accumulate);
                          }))
            << "kernel " << static_cast<int>(kernel) << ", " << lanes << " lanes, depth " << depth;
      }
    }
  }

  void checkButterflies() {
    auto check = [&](uint64_t blocks, uint64_t stride, uint64_t width) {
      Table twiddles = sample(Over::Base, blocks);
      EXPECT_TRUE(agree(sample(Over::Base, 2 * blocks * stride + 16),
                        [&](const Field& field, const WritableTable& data) {
                          field.ops().butterflies(data.word(0), twiddles.word(0), blocks, stride, width,
                                                  field.ops().context);
                        }))
          << blocks << " blocks, " << width << " of " << stride;
    };
    for (uint64_t width : {1, 2, 3, 4, 8, 16, 17, 48, 128})
      for (uint64_t blocks : {3, 16})
        for (uint64_t gap : {0, 1})
          check(blocks, width + gap, width);
    uint64_t lanes = generated.field().ops().lanes;
    for (uint64_t width : {lanes, 5 * lanes}) {
      Table y = sample(Over::Base, width), twiddles = sample(Over::Base, 40);
      for (uint64_t i = 0; i < twiddles.size(); ++i)
        EXPECT_TRUE(agree(sample(Over::Base, width + 16), [&](const Field& field, const WritableTable& x) {
          field.ops().halfButterflies(x.word(0), x.word(0), y.word(0), twiddles.word(i), width,
                                      field.ops().context);
        }));
    }
  }

  void checkScatter() {
    std::vector<int64_t> positions = {3, -1, 3, 0, 7, -(int64_t{1} << 56), 3};
    Table terms = sample(Over::Base, positions.size());
    EXPECT_TRUE(agree(sample(Over::Base, 8), [&](const Field& field, const WritableTable& out) {
      field.ops().scatterAdd(out.word(0), positions.data(), terms.word(0), positions.size(),
                             field.ops().context);
    }));
  }

  // The most terms that a call may have, each as large as a term can be.
  void checkDelayedReduction() {
    uint64_t terms = spec.base.wordBytes() <= 8 && spec.degree() <= 5 ? 1 << 20 : 1 << 11;
    Element largest(reference.field());
    for (unsigned plane = 0; plane < spec.degree(); ++plane)
      abi::writeWord(spec.base.size() - 1, largest.data() + plane * spec.base.wordBytes(),
                     spec.base.wordBytes());
    Table entry = Table::of(reference.field(), {largest});
    WritableTable sum(reference.field(), Over::Extension, 1);
    generated.field().run(Batch::ScaleExtension, sum.stream(), {entry.stream(), entry.stream()}, 1,
                          terms - 1);
    EXPECT_TRUE(sum[0] == largest * largest * reference.field().fromInteger(static_cast<int64_t>(terms) - 1));
  }

  abi::FieldSpec spec;
  ReferenceField reference;
  LoadedProgram generated;
  CipherRandom random{Digest{}};
  std::vector<mpz_class> edges;
};

// One test for each field, since generating its code is most of the cost.
TEST_P(GeneratedArithmetic, AgreesWithGmp) {
  constexpr Over base = Over::Base, extension = Over::Extension;
  checkElements();
  for (Batch kernel : {Batch::Add, Batch::Subtract, Batch::Extrapolate, Batch::MulBase})
    checkKernel(kernel, base, {base, base}, 1);
  for (Batch kernel : {Batch::MulMixed, Batch::DotMixed})
    checkKernel(kernel, extension, {extension, base}, 1);
  for (Batch kernel : {Batch::MulExtension, Batch::DotExtension})
    checkKernel(kernel, extension, {extension, extension}, 1);
  checkKernel(Batch::FoldBase, extension, {base, base, extension}, 1);
  checkKernel(Batch::FoldExtension, extension, {extension, extension, extension}, 1);
  for (uint64_t depth : {1, 5}) {
    checkKernel(Batch::ScaleBase, base, {base, base}, depth);
    checkKernel(Batch::ScaleMixed, extension, {extension, base}, depth);
    checkKernel(Batch::ScaleExtension, extension, {extension, extension}, depth);
  }
  checkButterflies();
  checkScatter();
  checkDelayedReduction();
}

INSTANTIATE_TEST_SUITE_P(Fields, GeneratedArithmetic, testing::ValuesIn(cases()),
                         [](const testing::TestParamInfo<Case>& info) { return info.param.label; });

TEST(FieldSpec, BinaryModuliAreTheLeastIrreduciblePolynomials) {
  EXPECT_EQ(abi::BaseField::binary(8).modulus, 0x11b);
  EXPECT_EQ(abi::BaseField::binary(64).modulus, (mpz_class(1) << 64) + 0x1b);
  EXPECT_EQ(abi::BaseField::binary(128).modulus, (mpz_class(1) << 128) + 0x87);
}

TEST(FieldSpec, EveryNonZeroElementOfAnExtensionHasAnInverse) {
  for (const auto& [base, degree] :
       {std::pair(abi::BaseField::prime(3), 4U), std::pair(abi::BaseField::prime(7), 3U),
        std::pair(abi::BaseField::binary(2), 4U), std::pair(abi::BaseField::binary(1), 8U)}) {
    ReferenceField reference(base, degree);
    const Field& field = reference.field();
    for (uint64_t n = 1; n < field.spec().size(); ++n)
      ASSERT_TRUE(field.nth(n) * field.nth(n).inverse() == field.one()) << base.name << ": " << n;
  }
}

} // namespace
} // namespace spc::test
