// ECDSA signatures (FIPS 186-5, section 6.4.2). docs/signatures.md says what they reveal.
//
// A curve is y^2 = x^3 + a x + b modulo the prime p. Its points, with the one at infinity, form a group of the odd
// prime order n, which g generates.

import "internal/points.spc";

let p256 = {
  p: 2^256 - 2^224 + 2^192 + 2^96 - 1,
  a: -3,
  b: 0x5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604b,
  n: 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551,
  g: [
    0x6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296,
    0x4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5,
  ],
};

let secp256k1 = {
  p: 2^256 - 2^32 - 977,
  a: 0,
  b: 7,
  n: 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141,
  g: [
    0x79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798,
    0x483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8,
  ],
};

circuit _assert_each(conditions) {
  assert forall(condition in conditions) condition;
}

// The point u g + v q, for a point q of the curve and for u and v in `uint(log2(curve.n))`. Its coordinates are right
// modulo p, and its y is 0 exactly if it is infinite. Each round takes two bits of u and two of v, from the top:
// it doubles twice, and adds one of the 16 points i g + j q.
circuit curve_combination(curve, u, v, q) {
  let coordinate = uint(log2(curve.p));
  let rounds = div(log2(curve.n) + 1, 2);
  let twice = point_sum(curve, curve.g, curve.g);
  let of_g = [[0, 0, 0], curve.g ++ [0], twice, point_sum(curve, twice, curve.g)];

  fn add_q(row, j) = [point_sum(curve, row[i], q) for i in 0..4];
  hint added[j: 3, i: 4, c: 3]: coordinate = scan(add_q, of_g, 3, coordinate)[j + 1, i, c];
  fn entry(j, i, c) = if j == 0 then of_g[i, c] else added[max(j - 1, 0), i, c];
  vertex choices[k: 16, c: 2] = entry(div(k, 4), k % 4, c);
  for j: 3, i: 4 {
    _assert_each(sum_conditions(curve, choices[4 * j + i], q, added[j, i]));
  }

  fn window(scalar, i) = (scalar >> 2 * (rounds - 1 - i)) & 3;
  vertex addends[i: rounds, c: 2] = choices[4 * window(v, i) + window(u, i), c];
  fn step(point, k) = point_sum(curve, point, if k % 3 == 2 then addends[div(k, 3)] else point[0..2]);
  hint trace[k: 3 * rounds + 1, c: 3]: coordinate = scan(step, [0, 0, 0], 3 * rounds, coordinate)[k, c];
  hint doubles[i: rounds, k: 2, c: 3]: coordinate = trace[3 * i + k + 1, c];
  hint sums[i: rounds, c: 3]: coordinate = trace[3 * i + 3, c];
  vertex halves[i: rounds, k: 2, c: 2] =
    if k == 1 then doubles[i, 0, c] else if i == 0 then 0 else sums[max(i - 1, 0), c];
  for i: rounds, k: 2 {
    _assert_each(doubling_conditions(curve, halves[i, k], doubles[i, k]));
  }
  for i: rounds {
    _assert_each(sum_conditions(curve, doubles[i, 1], addends[i], sums[i]));
  }
  return sums[rounds - 1, 0..2];
}

// Asserts that (r, s) signs `digest` under the public key [x, y]. The digest is the hash as a big-endian integer,
// of no more bits than the curve's order has.
circuit assert_ecdsa(curve, key, digest, r, s) {
  let [x, y] = [key[0], key[1]];
  let [p, n] = [curve.p, curve.n];
  assert x >= 0 && x < p && y >= 0 && y < p, "a coordinate of the key is not reduced";
  assert (y * y - x * x * x - curve.a * x - curve.b) % p == 0, "the key is not on the curve";
  assert r >= 1 && r < n && s >= 1 && s < n, "r and s must be from 1 to the curve's order less 1";

  let factors = [digest, r];
  hint scalars[k: 2]: uint(log2(n)) = factors[k] * inv(s, n) % n;
  assert forall(k: 2) (scalars[k] * s - factors[k]) % n == 0;
  let point = curve_combination(curve, scalars[0], scalars[1], [x, y]);
  assert point[1] != 0 && (point[0] % p - r) % n == 0, "the signature does not match the key and the digest";
}
