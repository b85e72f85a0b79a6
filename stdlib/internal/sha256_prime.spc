// SHA-256's compression function in a prime field. Programs do not import this file, but what it proves is released.
//
// The prover commits to the bits of the message schedule, of the two words a and e that each round makes, and
// of the state after each block: 6,400 entries a block. The other working variables are earlier values of a
// and e, and sums are checked on whole words.
//
// A bit is held as a sign, 1 for 0 and -1 for 1, which makes exclusive or a product.

import "arguments.spc";
import "sha256_standard.spc";

// A list's name is part of the digest of a released program.
let [_initial, _round_constants] = [initial_state, round_constants];

// The prover's own computation, on integers.

fn _word(element) = int(element) & 0xffffffff;

// For each block: the schedule, and a and e over 4 incoming values, 64 rounds and 4 outgoing values.
circuit _run(message) {
  let blocks = len(message);
  hint schedule[b: blocks, t: 64] = 0xffffffff & (if t < 16 then int(message[b, t]) else
    _word(schedule[b, t - 16]) + small_sigma(_word(schedule[b, t - 15]), 7, 18, 3) +
    _word(schedule[b, t - 7]) + small_sigma(_word(schedule[b, t - 2]), 17, 19, 10));
  hint history[b: blocks, t: 72, side: 2] = 0xffffffff & (
    if t < 4 then (if b == 0 then _initial[side, t] else _word(history[b - 1, 68 + t, side]))
    else if t >= 68 then _word(history[b, t - 68, side]) + _word(history[b, t - 4, side])
    else next_word(side, [[_word(history[b, t - 4 + age, s]) for age in 0..4] for s in 0..2],
      _round_constants[t - 4] + _word(schedule[b, t - 4])));
  return [schedule, history];
}

// What is proved.

fn _sign(word, k) = 1 - 2 * ((word >> k) & 1);

// The word whose bits have this weighted sum of signs.
fn _unsigned(signs) = (2^32 - 1 - signs) / 2;

// Weighs each row of 32 entries as the bits of a word. As a vertex of its own it costs one pass, and
// keeps the weights out of the rounds of what it reads.
circuit _pack(t) {
  vertex packed[i: shape(t)[0..len(shape(t)) - 1]] = sum(k: 32) (1 << k) * t[i][k];
  return packed;
}

circuit _with_words(signs) {
  let packed = _pack(signs);
  return {signs: signs, words: [_unsigned(packed[i]) for i: shape(packed)]};
}

// Commits to the bits of a table of words, along a new last dimension.
circuit _commit(words) {
  hint signs[i: shape(words), k: 32] = _sign(_word(words[i]), k);
  assert forall(i: shape(words), k: 32) signs[i][k]^2 == 1;
  return _with_words(signs);
}

// Each total of `terms` words is its result modulo 2^32. The carry is not committed, since it is
// enough that the difference is one of the few multiples that it can be.
circuit _assert_wraps(totals, results, terms) {
  vertex carry[i: shape(results)] = (totals[i] - results[i]) / 2^32;
  assert forall(i: shape(results)) prod(c in 0..terms) (carry[i] - c) == 0;
}

fn _rotated(row, k, n) = row[(k + n) % 32];

fn _shifted(row, k, n) = 1 + (k + n < 32) * (_rotated(row, k, n) - 1);

circuit _assert_schedule(w) {
  let blocks = len(w.words);
  fn sigma(row, k, a, b, shift) = _rotated(row, k, a) * _rotated(row, k, b) * _shifted(row, k, shift);
  vertex sigmas[b: blocks, t: 48, k: 32] =
    sigma(w.signs[b, t + 1], k, 7, 18, 3) + sigma(w.signs[b, t + 14], k, 17, 19, 10);
  let packed = _pack(sigmas);
  fn total(b, t) = w.words[b, t] + w.words[b, t + 9] + 2 * _unsigned(packed[b, t] / 2);
  _assert_wraps([total(b, t) for b: blocks, t: 48], w.words[0..blocks, 16..64], 4);
}

// `rows` has the signs and the words [2, blocks, 4 + n] of a and e around n rounds, and added[blocks, n]
// each round's constant plus its word of the schedule. In signs,
//   2 Ch(e, f, g) = f + g + e (g - f)   and   2 Maj(a, b, c) = a + b + c - a b c,
// whose linear terms are taken from the words.
circuit _assert_rounds(rows, added) {
  let [blocks, n] = shape(added);
  let [a, e] = [rows.signs[0], rows.signs[1]];
  fn sigma(row, k, x, y, z) = _rotated(row, k, x) * _rotated(row, k, y) * _rotated(row, k, z);
  vertex mixed_e[b: blocks, t: n, k: 32] =
    2 * sigma(e[b, t + 3], k, 6, 11, 25) + e[b, t + 3, k] * (e[b, t + 1, k] - e[b, t + 2, k]);
  vertex mixed_a[b: blocks, t: n, k: 32] =
    2 * sigma(a[b, t + 3], k, 2, 13, 22) - a[b, t + 3, k] * a[b, t + 2, k] * a[b, t + 1, k];
  let [from_a, from_e] = [_pack(mixed_a), _pack(mixed_e)];

  let [as, es] = [rows.words[0], rows.words[1]];
  fn t1(b, t) = es[b, t] + added[b, t] + (es[b, t + 1] + es[b, t + 2]) / 2 + _unsigned(from_e[b, t] / 2);
  fn t2(b, t) = (as[b, t + 1] + as[b, t + 2] + as[b, t + 3] + _unsigned(from_a[b, t])) / 2;
  _assert_wraps([t1(b, t) + (if side == 0 then t2(b, t) else as[b, t]) for side: 2, b: blocks, t: n],
    rows.words[0..2, 0..blocks, 4..4 + n], 7);
}

// The signs and the words [2, blocks, 4] of the state after each block of message[blocks, 16].
circuit chain_words(message) {
  let blocks = len(message);
  let [schedule, history] = _run(message);
  let w = _commit(schedule);
  let rounds = _commit([history[b, 4 + t, side] for side: 2, b: blocks, t: 64]);
  let after = _commit([history[b, 68 + t, side] for side: 2, b: blocks, t: 4]);

  assert forall(block: blocks, word: 16) message[block, word] == w.words[block, word],
    "a word of the message has more than 32 bits";
  check_between(message, 0, 2^32);
  _assert_schedule(w);

  // The first four rounds read the incoming state, so they get a small table of their own.
  vertex opening[side: 2, b: blocks, t: 8, k: 32] = if t >= 4 then rounds.signs[side, b, t % 4, k]
    else if b == 0 then _sign(_initial[side, t % 4], k) else after.signs[side, (b - 1) % blocks, t % 4, k];
  let start = _with_words(opening);
  let added = [_round_constants[t] + w.words[b, t] for b: blocks, t: 64];
  _assert_rounds(start, added[0..blocks, 0..4]);
  _assert_rounds(rounds, added[0..blocks, 4..64]);
  _assert_wraps([start.words[side, b, t] + rounds.words[side, b, 60 + t] for side: 2, b: blocks, t: 4],
    after.words, 2);
  return after;
}
