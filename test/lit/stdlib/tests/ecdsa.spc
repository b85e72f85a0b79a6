// RUN: spc test %s

import std.ecdsa;
import "../../../../stdlib/internal/points.spc";

// Every pair of its seven points is a case of its own, so all the exceptional ones come up.
let toy = {p: 11, a: -3, b: 10, n: 7, g: [2, 1]};
let multiples = [[0, 0], [2, 1], [8, 5], [10, 1], [10, 10], [8, 6], [2, 10]];

fn is_multiple(point, k) =
  if k % 7 == 0 then point[1] == 0 else (point[0] % 11 == multiples[k % 7, 0]) * (point[1] % 11 == multiples[k % 7, 1]);

// How many wrong results meet all the conditions but one. A y of 11 is the marker of infinity, modulo p.
fn forgeries(conditions_on, k, left_out) = sum(x: 11, y: 12, slope: 11) if is_multiple([x, y], k) then 0
  else prod(c in 0..len(conditions_on([x, y, slope]))) (c == left_out || conditions_on([x, y, slope])[c]);

test "no prover doubles a point wrongly, and each condition is needed" {
  witness points[7, 2]: 0..11 = multiples;
  fn wrong(i, left_out) {
    fn conditions_on(result) = doubling_conditions(toy, points[i], result);
    return forgeries(conditions_on, 2 * i, left_out);
  }
  assert forall(i: 7) wrong(i, -1) == 0;
  assert forall(left_out in 0..4) sum(i: 2) wrong(i, left_out) > 0;
}

test "no prover adds two points wrongly, and each condition is needed" {
  witness points[7, 2]: 0..11 = multiples;
  fn wrong(i, j, left_out) {
    fn conditions_on(result) = sum_conditions(toy, points[i], points[j], result);
    return forgeries(conditions_on, i + j, left_out);
  }
  assert forall(i: 7, j: 7) wrong(i, j, -1) == 0;
  assert forall(left_out in 0..5) sum(i: 2, j: 7) wrong(i, j, left_out) > 0;
}

test "every combination is right" {
  witness points[7, 2]: 0..11 = multiples;
  witness scalars[8]: uint(3) = 0..8;
  for k: 6, u: 8, v: 8 {
    assert is_multiple(curve_combination(toy, scalars[u], scalars[v], points[k + 1]), u + v * (k + 1));
  }
}

test "exactly the valid signatures pass" {
  // The secret key is 3, and the digest 5.
  for r in 0..8, s in 0..8 {
    let k = (5 + 3 * r) * inv(s, 7) % 7;
    witness signature[2]: uint(3) = [r, s];
    if r > 0 && r < 7 && k != 0 && multiples[k][0] % 7 == r {
      assert_ecdsa(toy, multiples[3], 5, signature[0], signature[1]);
    } else {
      refute { assert_ecdsa(toy, multiples[3], 5, signature[0], signature[1]); }
    }
  }
}

test "the curves' generators have their orders" {
  for curve in [p256, secp256k1] {
    let [x, y] = curve.g;
    assert (y^2 - x^3 - curve.a * x - curve.b) % curve.p == 0;
    var point = [0, 0];
    for place in 0..256 {
      point = point_sum(curve, point, point);
      if (curve.n >> (255 - place)) & 1 {
        point = point_sum(curve, point, curve.g);
      }
    }
    assert point[1] == 0;
  }
}
