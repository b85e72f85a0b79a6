#include "runtime/argument/verifier/ring_switch.h"

#include "runtime/core/algebra/conjugates.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

// Ring switching, after Diamond and Posen ("Polylogarithmic Proofs for Multilinears over Binary Towers"), in
// a form that the pad can hide. docs/bits.md has its errors.
//
// The walk leaves a claim y = t(z, r) on a tree's entries t, where z is for the bits that choose a *slot* in
// a word, and r for those that choose the word. But what is committed are the words T, of n bits each. The
// map
//
//     psi(x) = sum over slots v of eq(z, v) (the entry in slot v of x)
//
// is linear over GF(2), and so is the sum over j < n of (e_j x)^(2^j), for some e_j in E. Hence
//
//     y = sum over w of eq(r, w) psi(T[w]) = sum over j of (e_j U_j)^(2^j),   where U_j = T(r^(2^-j)).
//
//     1. sums     The prover says the partial sums of Horner's rule, H_j = e_j U_j + H_(j+1)^2. Of these H_0
//                 is y, and H_n is 0.
//     2. merge    Fresh challenges h_j, with h_0 = 1, make those n equations one, in which equation j has the
//                 factor g_j = h_j^2. If y is false then so is one of them, and so is the result, except with
//                 probability 1 / |E|. Squaring is linear, so the result has a single product:
//
//                     sum of g_j H_j + (sum of h_j H_(j+1))^2 = sum over w of Phi(w) T[w],
//
//                 where Phi(w) is the sum over j of g_j e_j eq(r^(2^-j), w).
//     3. rounds   A sumcheck of degree 2 on the right side ends at a point p.
//     4. check    The prover says T(p), which is the new claim. Phi(p) T(p) must be the last round's claim.
//
// Any word at all has an entry of F in each slot, so a prover cannot commit to anything else. Bits that lie
// in no slot have no weight in psi.
namespace spc::argument {
namespace {

/// Writes psi(X^u), for each bit u of a word that lies in a slot.
void weighBitsOfSlots(const WritableTable& out, const Elements& z) {
  const Field& field = out.field();
  Table ofSlots = equalityTable(field, z, lowMask(z.size()));
  unsigned entryBits = field.spec().programField().bits();
  for (unsigned bit = 0; bit < entryBits; ++bit) {
    Element spelt = field.fromSpelling(field.spec().embed(powerOfTwo(bit)));
    for (uint64_t slot = 0; slot < ofSlots.size(); ++slot)
      out.set(slot * entryBits + bit, ofSlots[slot] * spelt);
  }
}

/// What the verifier works out from the point alone.
class Conjugated {
public:
  // With the dual basis b, psi(x) is the sum over u and j of psi(X^u) (b_u x)^(2^j). So e_j is the sum over u
  // of psi(X^u)^(2^-j) b_u.
  Conjugated(const Field& field, const Elements& z, const Elements& r) : bits_(r.size()) {
    Table dual = dualBasis(field);
    uint64_t inSlots = field.spec().programField().bits() * powerOfTwo(z.size());
    WritableTable both(field, Over::Extension, inSlots + bits_, Contents::Any);
    weighBitsOfSlots(both, z);
    both.slice(inSlots, bits_).assign(Table::of(field, r));
    coefficients_ = WritableTable(field, Over::Extension, dual.size(), Contents::Any);
    points_ = WritableTable(field, Over::Extension, dual.size() * bits_, Contents::Any);
    dual = dual.slice(0, inSlots);
    forEachConjugate(both, [&](unsigned j, const Table& conjugates) {
      coefficients_.set(j, dot(conjugates.slice(0, inSlots), dual));
      points_.slice(j * bits_, bits_).assign(conjugates.slice(inSlots, bits_));
    });
  }

  /// e_j, by j.
  const Table& coefficients() const { return coefficients_; }

  /// eq(r^(2^-j), p), by j. In a binary field, eq(a, b) is 1 + a + b for one coordinate.
  Table equalitiesAt(const Elements& p) const {
    const Field& field = coefficients_.field();
    Table allOnes = ones(field, Over::Extension, coefficients_.size());
    WritableTable product = allOnes.clone(), factor = allOnes.clone();
    std::vector<int64_t> positions(product.size());
    for (size_t bit = 0; bit < bits_; ++bit) {
      for (size_t j = 0; j < positions.size(); ++j)
        positions[j] = static_cast<int64_t>(j * bits_ + bit);
      gather(factor, positions, points_);
      addScaled(factor, field.one() + p[bit], allOnes);
      multiply(product, product, factor);
    }
    return product;
  }

private:
  size_t bits_;
  WritableTable coefficients_;
  /// r^(2^-j) for each j in turn.
  WritableTable points_;
};

} // namespace

TreeClaim switchToWords(const abi::ArgumentPlan& plan, size_t index, const TreeClaim& claim,
                        Products& products, Party& party) {
  Channel& channel = products.channel();
  const Field& field = channel.field();
  Secrecy secrecy = plan.padSize != 0 ? Secrecy::Hidden : Secrecy::Clear;
  auto firstOfWord = claim.point.begin() + plan.trees[index].slotBits;
  Elements r(firstOfWord, claim.point.end());
  Conjugated conjugated(field, {claim.point.begin(), firstOfWord}, r);
  uint64_t n = conjugated.coefficients().size();

  party.beginPartialSums(index, r, conjugated.coefficients());
  std::vector<Told> sums = {claim.value};
  sums.reserve(n);
  while (sums.size() < n)
    sums.push_back(channel.receive(secrecy));

  // The challenges come only now, or the prover could spread a false y over the equations so that it cancels.
  WritableTable h = ones(field, Over::Extension, n), g = h.clone(), factors = h.clone();
  h.slice(1, n - 1).assign(channel.transcript().challenges(n - 1));
  multiply(g, h, h);
  Told plain = sums[0], toSquare = field.zero();
  for (uint64_t j = 1; j < n; ++j) {
    plain = channel.addScaled(plain, g[j], sums[j]);
    toSquare = channel.addScaled(toSquare, h[j - 1], sums[j]);
  }
  Quadratic left = products.addScaled(plain, field.one(), products.multiply(toSquare, toSquare));
  products.makeLinear(left);

  multiply(factors, g, conjugated.coefficients());
  party.beginWords(index, r, factors);
  Told total = left.linear;
  Elements p = party.runRounds(channel, std::vector(r.size(), abi::packedRoundDegree), secrecy, total);

  party.beforeOperand(0);
  Told value = channel.receive(secrecy);
  channel.assertZero(channel.addScaled(total, -dot(factors, conjugated.equalitiesAt(p)), value),
                     Check::Packing,
                     [] { return "the claim on the private tables does not fit the words that pack them"; });
  return {.point = std::move(p), .value = value};
}

} // namespace spc::argument
