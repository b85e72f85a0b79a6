#include "runtime/argument/verifier/fractions.h"

#include "runtime/core/algebra/multilinear.h"

// Shows that many fractions add up to zero, with no division and nothing more to commit to. The method is
// that of Papini and Haböck ("Improving logarithmic derivative lookups using GKR").
//
// The fractions are the leaves of a binary tree. A node is a numerator p and a denominator q, and the parent
// of (p0, q0) and (p1, q1) is their sum,
//
//     p = p0 q1 + p1 q0,     q = q0 q1.
//
// The assertion is that p is zero at the root. As a polynomial in the program's challenges, that p is zero
// exactly if the sum is zero as a rational function. So a denominator that happens to be zero needs no check.
//
// A *level* is the nodes at one depth, as two tables P and Q. The verifier holds one claim on it, that
// P(z) + lambda Q(z) has some value. At the root z is empty, and lambda and the value are zero. With the
// children of node x written as p0(x), q0(x), p1(x) and q1(x), the claim is on
//
//     the sum over x of eq(z, x) (p0(x) q1(x) + (p1(x) + lambda q1(x)) q0(x)).
//
//     1. rounds    a sumcheck with eq kept out, so of degree 2, which ends at a point r
//     2. children  the prover says p0, q0, p1 and q1 at r
//     3. check     the summand, on those four, must be the last round's claim
//     4. merge     fresh mu and lambda give the claim on the next level, at z = (mu, r), whose value is
//                  (1 - mu) (p0 + lambda q0) + mu (p1 + lambda q1)
//
// If one of the four is false, the new claim is off by a polynomial of degree 2 in mu and lambda that is not
// zero. So it is false too, except with probability 2 / |E|.
//
// The leaves are the *parts* side by side, each padded to a power of two. A leaf on padding, or past the last
// part, is 0 / 1. A vertex is zero on its padding. So if `here` is 1 on a part's stretch of leaves, and
// `valid` is 1 off its padding,
//
//     P = sum over the parts of  here * weight,     or of  here * valid * weight  if that is a scalar,
//     Q = 1 + sum over the parts of  here * (valid * (pole - 1) - key).
//
// `here` depends only on the bits above the part's own, so the extensions of P and Q obey the same equations.
// The prover says each weight, pole and key at the last point, and the verifier checks the last claim from
// them.
//
// From the leaves up, the tree adds over bit `laneBits` of a position and each higher bit in turn, and then
// over the *lanes*, the bits below, from the highest down. A level's point and its rounds follow that order
// too. The prover so works on whole blocks of adjacent lanes, and skips the blocks that hold only padding.
namespace spc::argument {
namespace {

/// The extension at `point` of the table that is 1 where the axis is below its size.
Element validityAt(const Field& field, const abi::Variable& axis, const Elements& point) {
  if (!axis.isPadded())
    return field.one();
  // After each turn, this is the weight of the values that are below the size on the bits so far.
  Element below = field.zero();
  for (unsigned bit = 0; bit < axis.bits; ++bit) {
    const Element& z = point[axis.firstBit + bit];
    below = (axis.size >> bit & 1) != 0 ? field.one() - z + z * below : below - z * below;
  }
  return below;
}

class Descent {
public:
  Descent(const abi::FractionSum& sum, Products& products, Party& party)
      : sum_(sum), products_(products), channel_(products.channel()), party_(party), field_(channel_.field()),
        lambda_(field_.zero()), claim_(field_.zero()) {}

  LeafClaims run() {
    party_.beginFractions(sum_);
    for (unsigned depth = 0; depth < sum_.bits; ++depth)
      descend();

    LeafClaims leaves{.point = byPosition()};
    party_.beginLeaves(sum_, leaves.point);
    for (size_t index = 0; index < sum_.operands.size(); ++index)
      leaves.values.push_back(receive(index, sum_.operands[index].delivery == abi::Delivery::Hidden));
    // Without this, the prover could add up any leaves that it likes.
    check(leavesAt(leaves), [] { return "the leaves of the tree of fractions do not check out"; });
    return leaves;
  }

private:
  Told receive(size_t index, bool isHidden) {
    party_.beforeOperand(index);
    return channel_.receive(isHidden ? Secrecy::Hidden : Secrecy::Clear);
  }

  void check(const Quadratic& value, const std::function<std::string()>& reason) {
    products_.assertZero(products_.addScaled(value, -field_.one(), claim_), reason);
  }

  void descend() {
    party_.beginLevel(point_, lambda_);
    for (Element& coordinate : point_) {
      Round round{.degree = 2, .coordinate = coordinate};
      party_.beforeRound(round, claim_);
      coordinate = runRound(channel_, round, sum_.isHidden ? Secrecy::Hidden : Secrecy::Clear, claim_);
      party_.afterRound(coordinate);
    }

    Told p0 = receive(0, sum_.isHidden), q0 = receive(1, sum_.isHidden);
    Told p1 = receive(2, sum_.isHidden), q1 = receive(3, sum_.isHidden);
    Quadratic first = products_.multiply(p0, q1);
    Quadratic second = products_.multiply(channel_.addScaled(p1, lambda_, q1), q0);
    check(products_.addScaled(first, field_.one(), second), [&] {
      return "level " + std::to_string(point_.size()) + " of the tree of fractions does not check out";
    });

    // These come after the four values, or the prover could choose errors that cancel.
    Element mu = channel_.challenge();
    lambda_ = channel_.challenge();
    Told even = channel_.addScaled(p0, lambda_, q0), odd = channel_.addScaled(p1, lambda_, q1);
    claim_ = channel_.addScaled(even, mu, channel_.subtract(odd, even));
    point_.insert(point_.begin(), mu);
  }

  /// The leaves' point, with a coordinate for each bit of a position, lowest first.
  Elements byPosition() const {
    Elements point(point_.rbegin(), point_.rbegin() + sum_.laneBits);
    point.insert(point.end(), point_.begin(), point_.end() - sum_.laneBits);
    return point;
  }

  /// P + lambda Q.
  Told leavesAt(const LeafClaims& leaves) {
    const auto& [point, values] = leaves;
    Told total = lambda_;
    for (const abi::FractionSum::Part& part : sum_.parts) {
      Element here = field_.one(), valid = field_.one();
      for (unsigned bit = sum_.bitsOf(part); bit < sum_.bits; ++bit)
        here *= (part.offset >> bit & 1) != 0 ? point[bit] : field_.one() - point[bit];
      for (const abi::Variable& axis : part.axes)
        valid *= validityAt(field_, axis, point);
      bool isScalar = sum_.operands[part.weight].bits() == 0;
      total = channel_.addScaled(total, isScalar ? here * valid : here, values[part.weight]);
      total = channel_.addScaled(total, lambda_ * here * valid,
                                 channel_.subtract(values[part.pole], field_.one()));
      total = channel_.addScaled(total, -(lambda_ * here), values[part.key]);
    }
    return total;
  }

  const abi::FractionSum& sum_;
  Products& products_;
  Channel& channel_;
  Party& party_;
  const Field& field_;
  /// The claim in hand. The point's first coordinate is for the bit that the tree adds over first.
  Elements point_;
  Element lambda_;
  Told claim_;
};

} // namespace

LeafClaims reduceFractions(const abi::FractionSum& sum, Products& products, Party& party) {
  return Descent(sum, products, party).run();
}

} // namespace spc::argument
