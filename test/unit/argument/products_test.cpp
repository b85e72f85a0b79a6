// Hidden products, shared and one by one, with no commitment: the test knows the pad, and so can tell which
// constraints hold.
#include "runtime/argument/prover/proving_party.h"
#include "runtime/core/algebra/vector_ops.h"
#include "test/unit/argument/subject.h"

namespace spc::test {
namespace {

using argument::Quadratic;
using argument::Told;

/// A prover's channel, on which a test plays both sides.
class ProductBench : public argument::Conduct, Random {
public:
  using Lie = std::function<void(Said, size_t, Element&)>;

  /// The challenges are `chosen` for as long as those last. `lie` is told how many of the kind came before.
  ProductBench(const Subject& subject, uint64_t padSize, bool areShared, Elements chosen = {}, Lie lie = {})
      : chosen_(std::move(chosen)), lie_(std::move(lie)), cipher_(Digest{}, 0),
        pad_(subject.field(), Over::Extension, padSize), store_(subject.program(), subject.inputs()),
        evaluator_(store_, progress_), transcript_(subject.field(), *this),
        channel_(transcript_, pad_, *this), party_(subject.plan(), store_, evaluator_, channel_),
        products(channel_, party_, areShared) {
    cipher_.fill(pad_);
  }

  Told hide(int64_t value) {
    channel_.say(Said::Operand, channel_.field().fromInteger(value));
    return channel_.receive(argument::Secrecy::Hidden);
  }

  void assertEqual(const Quadratic& a, const Quadratic& b) {
    products.assertZero(products.addScaled(a, -channel_.field().one(), b), [] { return ""; });
  }

  /// Settles the products, and returns the numbers of the constraints that are false.
  std::vector<size_t> broken() {
    products.settle();
    std::vector<size_t> numbers;
    for (kept_ = 0; *kept_ < constraints_; ++*kept_) {
      argument::Channel::PadClaim claim = argument::Channel(channel_).mergeConstraints();
      if (dot(claim.weights, pad_) != claim.total)
        numbers.push_back(*kept_);
    }
    return numbers;
  }

private:
  Random* coins() override { return this; }
  using Conduct::alter;
  void alter(Said kind, Element& value) override {
    if (lie_)
      lie_(kind, said_[kind]++, value);
  }
  void bytes(std::span<uint8_t>) override { ADD_FAILURE(); }
  void fill(const WritableTable& table) override {
    if (kept_) {
      constraints_ = table.size();
      table.clear();
      table.set(*kept_, table.field().one());
    } else if (drawn_ < chosen_.size()) {
      table.set(0, chosen_[drawn_++]);
    } else {
      cipher_.fill(table);
    }
  }

  Elements chosen_;
  size_t drawn_ = 0, constraints_ = 1;
  /// The one constraint that the merge keeps.
  std::optional<size_t> kept_;
  Lie lie_;
  std::map<Said, size_t> said_;
  CipherRandom cipher_;
  WritableTable pad_;
  Progress progress_;
  TableStore store_;
  Evaluator evaluator_;
  argument::ProvingTranscript transcript_;
  argument::ProvingChannel channel_;
  argument::ProvingParty party_;

public:
  argument::Products products;
};

/// What shared products leave: alpha = epsilon a + x, and alpha b = epsilon c + y.
const std::vector<size_t> noConstraint, onlyAlpha = {0}, onlyIdentity = {1};

/// Claims that 2 * 3 + 4 * 5 + ... is `offBy` more than it is.
std::vector<size_t> brokenBySumOfProducts(int64_t count, int64_t offBy) {
  ProductBench bench(example("small"), 2 * count + 1 + 2 * ceilLog2(count) + 2, true);
  const Field& field = example("small").field();
  Quadratic sum = Told(field.zero());
  int64_t total = offBy;
  for (int64_t a = 2; a <= 2 * count; a += 2) {
    Told left = bench.hide(a), right = bench.hide(a + 1);
    sum = bench.products.addScaled(sum, field.one(), bench.products.multiply(left, right));
    total += a * (a + 1);
  }
  bench.assertEqual(sum, bench.hide(total));
  return bench.broken();
}

// The channel insists that the whole pad is used, so this also counts the entries.
TEST(SharedProducts, ASumOfAnyNumberIsProvedIffTrue) {
  for (int64_t count : {1, 2, 3, 4, 5, 8, 13}) {
    EXPECT_EQ(brokenBySumOfProducts(count, 0), noConstraint) << count;
    EXPECT_EQ(brokenBySumOfProducts(count, 1), onlyIdentity) << count;
  }
}

/// Claims that (2 * 3) * 5 is `result`.
std::vector<size_t> brokenByChain(int64_t result, const Elements& chosen, const ProductBench::Lie& lie) {
  ProductBench bench(example("small"), 4 + 1 + 2 + 2, true, chosen, lie);
  Quadratic a = bench.hide(2), b = bench.hide(3), c = bench.hide(5), said = bench.hide(result);
  Quadratic inner = bench.products.multiply(a, b);
  bench.assertEqual(bench.products.multiply(inner, c), said);
  return bench.broken();
}

ProductBench::Lie addingOne(Said changed, size_t which) {
  return [=](Said kind, size_t before, Element& value) {
    if (kind == changed && before == which)
      value += value.field().one();
  };
}

// With 7 for the inner product, the outer equation is true, and the inner one is off by -1.
TEST(SharedProducts, AFactorThatIsSentIsHeldToItsProducts) {
  EXPECT_EQ(brokenByChain(30, {}, {}), noConstraint);
  EXPECT_EQ(brokenByChain(35, {}, addingOne(Said::Product, 0)), onlyIdentity);
}

// Now the outer equation is off by 1, which cancels that only if the merge's challenge is 1.
TEST(SharedProducts, FalseEquationsDoNotCancel) {
  EXPECT_EQ(brokenByChain(34, {}, addingOne(Said::Product, 0)), onlyIdentity);
  EXPECT_EQ(brokenByChain(34, {example("small").field().one()}, addingOne(Said::Product, 0)), noConstraint);
}

TEST(SharedProducts, EveryMessageCounts) {
  EXPECT_EQ(brokenByChain(30, {}, addingOne(Said::Coefficient, 0)), onlyIdentity);
  EXPECT_EQ(brokenByChain(30, {}, addingOne(Said::Coefficient, 1)), onlyIdentity);
  EXPECT_EQ(brokenByChain(30, {}, addingOne(Said::Product, 1)), onlyIdentity);
}

// 2 * 3 is said to be 7. Then alpha b = epsilon c + y holds if alpha is epsilon / b too large.
TEST(SharedProducts, AnAlphaThatFitsAFalseProductIsRefused) {
  const Field& field = example("small").field();
  Element epsilon = field.fromInteger(12);
  ProductBench bench(example("small"), 3 + 2, true, {epsilon}, [&](Said kind, size_t, Element& value) {
    if (kind == Said::Revealed)
      value += epsilon * field.fromInteger(3).inverse();
  });
  Told a = bench.hide(2), b = bench.hide(3), c = bench.hide(7);
  bench.assertEqual(bench.products.multiply(a, b), c);
  EXPECT_EQ(bench.broken(), onlyAlpha);
}

class TinyProducts : public testing::Test {
protected:
  static constexpr int64_t prime = 17;

  Element number(int64_t value) const { return subject.field().fromInteger(value); }

  Subject subject{"field prime(17); input a; vertex b = a * a; output b;",
                  {false, {.securityBits = 1, .extension = 1}}};
};

// The cheat says that 2 * 3 is 7, and tries each y. The bound is 1 / 17.
TEST_F(TinyProducts, AFalseProductPassesForOneEpsilon) {
  for (bool areShared : {false, true}) {
    for (int64_t shift = 0; shift < prime; ++shift) {
      auto lie = [&](Said kind, size_t before, Element& value) {
        // Unless products are shared, c comes before y.
        if (kind == Said::Product)
          value += number(!areShared && before == 0 ? 1 : shift);
      };
      unsigned accepted = 0;
      for (int64_t epsilon = 0; epsilon < prime; ++epsilon) {
        ProductBench bench(subject, areShared ? 5 : 6, areShared, {number(epsilon)}, lie);
        Told a = bench.hide(2), b = bench.hide(3), c = bench.hide(7);
        bench.assertEqual(bench.products.multiply(a, b), c);
        accepted += bench.broken().empty() ? 1 : 0;
      }
      EXPECT_EQ(accepted, 1U) << areShared << ", " << shift;
    }
  }
}

// Two false products give three tries: the merge's gamma, the round's r and epsilon, whose bounds are 1, 2
// and 1 in 17. The best cheat adds a multiple of (X - 2)(X - 3) to the round, and bets y on an epsilon of 5.
TEST_F(TinyProducts, TheBestCheatOnSharedProductsMeetsEachBound) {
  Element overEight = number(8).inverse();
  for (int64_t gamma = 0; gamma < prime; ++gamma) {
    for (int64_t r = 0; r < prime; ++r) {
      // The true polynomial is (2 + (4 gamma - 2) X)(3 + 2 X), and the added one sums to 6 + 2 times its
      // multiple.
      Element multiple = number(1 + gamma) * overEight, left = multiple * number((r - 2) * (r - 3));
      auto lie = [&](Said kind, size_t before, Element& value) {
        if (kind == Said::Coefficient)
          value = before == 0 ? number(6) + number(6) * multiple : number(8 * gamma - 4) + multiple;
        else if (kind == Said::Product)
          value -= number(5) * left;
      };
      for (int64_t epsilon = 0; epsilon < prime; ++epsilon) {
        ProductBench bench(subject, 6 + 2 + 2, true, {number(gamma), number(r), number(epsilon)}, lie);
        for (int64_t first : {2, 4}) {
          Told a = bench.hide(first), b = bench.hide(first + 1), c = bench.hide(first * (first + 1) + 1);
          bench.assertEqual(bench.products.multiply(a, b), c);
        }
        ASSERT_EQ(bench.broken().empty(), gamma == prime - 1 || r == 2 || r == 3 || epsilon == 5)
            << gamma << ", " << r << ", " << epsilon;
      }
    }
  }
}

} // namespace
} // namespace spc::test
