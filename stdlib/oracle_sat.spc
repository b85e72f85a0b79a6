// Oracle 3-satisfiability, as in the paper's Lemma C.1.

import "internal/arguments.spc";

// Asserts that the oracle A, a table of 2^s entries, holds bits, and that
//
//   formula(z, [b1, b2, b3], [A(b1), A(b2), A(b3)]) = 1
//
// for every list z of r bits and all lists b1, b2, b3 of s bits. A list spells a row-major position
// in A, least significant bit first. The formula is a function that is 0 or 1 on bits.
//
// The sums run over the domain H, each of whose 2^k elements stands for the k bits of its place in
// H, so k must divide s. H may be `bit`, or a subfield of a binary field.
circuit assert_oracle_satisfies(oracle, H, r, formula) {
  let entries = prod(extent in shape(oracle)) extent;
  let [s, k] = [log2(entries), log2(len(H))];
  require(k >= 1 && len(H) == 2^k, "a domain of ", len(H), " elements does not stand for whole bits");
  require(entries == 2^s && s % k == 0,
    "an oracle of ", entries, " entries is not a power of a domain of ", len(H));
  let [places, free] = [H^(s / k), H^div(r + k - 1, k)];
  let A = reshape(oracle, [places]);

  // The paper's gamma, which turns elements of H into bits.
  let rank = reshape(0..2^k, [H]);
  fn bits(elements) = [(rank[h] >> j) & 1 for h in elements, j in 0..k];

  // Each case has its own monomial in the challenges, so a random sum of them is zero only if all are.
  fn monomial(point, exponents) = prod(i in 0..len(exponents)) (1 + (point[i] - 1) * exponents[i]);
  fn violation(z, b, point) {
    let queries = [bits(place) for place in b];
    return (1 - formula(bits(z)[0..r], queries, [A[place] for place in b])) *
      monomial(point, bits(z) ++ queries[0] ++ queries[1] ++ queries[2]);
  }
  challenge x[r + k + 3 * s];
  challenge y[max(s, 1)];
  assert sum(z: free, b1: places, b2: places, b3: places) violation(z, [b1, b2, b3], x) == 0,
    "the oracle does not satisfy the formula";
  assert sum(b: places) A[b] * (1 - A[b]) * monomial(y, bits(b)) == 0, "the oracle holds more than bits";
  check_between(oracle, 0, 2);
}
