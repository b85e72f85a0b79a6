// For bench/audit.py: each kind has about `entries` hint entries. With `faulty`, it lacks one assert, or one
// index of one, in the middle of a table.

import std.compare;
import std.lookup;

param kind;
param entries = 5000;
param faulty = 0;

input seed;

// Scattered values of that many bits.
fn scattered(i, width) = (i * i * 2654435761 + i * 40503 + 12345) % 2^width;
fn is_checked(i, n) = 1 - faulty * (i == div(n, 2));

if kind == "bits" {
  let n = div(entries + 31, 32);
  hint bits[i: n, k: 32] = (int(seed + scattered(i, 31)) >> k) & 1;
  assert forall(i: n, k: 32) is_checked(i, n) * bits[i, k] * (1 - bits[i, k]) == 0;
  assert forall(i: n) sum(k: 32) (1 << k) * bits[i, k] == seed + scattered(i, 31);
  output odd = sum(i: n) bits[i, 0];
} else if kind == "trace" {
  hint state[i: entries + 1] = if i == 0 then seed else (state[i - 1] + i)^7;
  assert state[0] == seed;
  assert forall(i: entries) is_checked(i, entries) * (state[i + 1] - (state[i] + i + 1)^7) == 0;
  output last = state[entries];
} else if kind == "lookup" {
  let n = div(entries - 1024 + 1, 2);
  hint limb[k: 2, i: n] = (int(seed + scattered(i, 19)) >> (10 * k)) % 1024;
  assert forall(i: n) limb[0, i] + 1024 * limb[1, i] == seed + scattered(i, 19);
  assert_in([is_checked(i, n) * limb[k, i] for k: 2, i: n], 0..1024);
  output low = sum(i: n) limb[0, i];
} else if kind == "permutation" {
  hint moved[i: entries] = seed + scattered(entries - 1 - i, 40);
  assert_permutation([seed + scattered(i, 40) for i: entries], moved);
  // A cube has no slope at its root, so the audit cannot pin these, and must search.
  if !faulty {
    assert forall(i: entries) (moved[i] - seed - scattered(entries - 1 - i, 40))^3 == 0;
  }
  output first = moved[0];
} else if kind == "dense" {
  // Equations that each read all of a row of 100 hints.
  let rows = div(entries, 100);
  hint x[r: rows, j: 100] = seed + r + j;
  assert forall(r: rows, e: 100) is_checked(100 * r + e, entries) *
    sum(j: 100) scattered(scattered(100 * e + j, 20), 31)^2 % 65521 * (x[r, j] - seed - r - j) == 0;
  output corner = sum(r: rows) x[r, 0];
} else {
  error("no such kind");
}
