// SHA-256's compression function over binary(1). Programs do not import this file, and it may change freely.
//
// Every table is [blocks, 64, 32], so each line below stands for all rounds of all blocks. The prover commits to
// 12 of them: the schedule, the new a and e, Ch, Maj, and the carries of 7 more additions.

import "sha256_standard.spc";
import "words.spc";

// The prover's own computation: the schedule, and a and e over 4 incoming values, 64 rounds and 4 outgoing values.
circuit _run(message) {
  let blocks = len(message);
  hint w[b: blocks, t: 64, k: 32] = bit_of(if t < 16 then word_at(message, [b, t]) else
    word_at(w, [b, t - 16]) + small_sigma(word_at(w, [b, t - 15]), 7, 18, 3) +
    word_at(w, [b, t - 7]) + small_sigma(word_at(w, [b, t - 2]), 17, 19, 10), k);
  hint history[b: blocks, t: 72, side: 2, k: 32] = bit_of(
    if t < 4 then (if b == 0 then initial_state[side, t] else word_at(history, [b - 1, 68 + t, side]))
    else if t >= 68 then word_at(history, [b, t - 68, side]) + word_at(history, [b, t - 4, side])
    else next_word(side, [[word_at(history, [b, t - 4 + age, s]) for age in 0..4] for s in 0..2],
      round_constants[t - 4] + word_at(w, [b, t - 4])), k);
  return [w, history];
}

// The functions of section 4.1.2.

circuit _choose(x, y, z) {
  fn chosen(i) = xor(word_at(z, i), word_at(x, i) & xor(word_at(y, i), word_at(z, i)));
  let ch = commit_words([len(x), 64], 32, chosen);
  assert_and(x, y + z, ch + z);
  return ch;
}

circuit _majority(x, y, z) {
  fn most(i) = (word_at(x, i) & word_at(y, i)) | (word_at(z, i) & (word_at(x, i) | word_at(y, i)));
  let maj = commit_words([len(x), 64], 32, most);
  assert_and(x + y, x + z, maj + x);
  return maj;
}

circuit _big_sigma(x, a, b, c) {
  return tabulated(rotate_right(x, a) + rotate_right(x, b) + rotate_right(x, c));
}

circuit _small_sigma(x, a, b, shift) {
  return tabulated(rotate_right(x, a) + rotate_right(x, b) + shift_right(x, shift));
}

// Section 6.2.2, step 1. A word of the message is its own sum with three zeros.
circuit _assert_schedule(w, message) {
  let blocks = len(w);
  fn back(n) = [(t >= 16) * w[b, (t - n) % 64, k] for b: blocks, t: 64, k: 32];
  vertex oldest[b: blocks, t: 64, k: 32] = back(16)[b, t, k] + (t < 16) * message[b, t % 16, k];
  assert_sum([_small_sigma(back(2), 17, 19, 10), tabulated(back(7)), _small_sigma(back(15), 7, 18, 3), oldest], w);
}

// The state [blocks, 8, 32] after each block of message[blocks, 16, 32].
circuit chain_bits(message) {
  let blocks = len(message);
  let [w, history] = _run(message);
  fn after_round(side) {
    fn made(i) = word_at(history, [i[0], 4 + i[1], side]);
    return made;
  }
  fn after_block(i) = word_at(history, [i[0], 68 + i[1] % 4, div(i[1], 4)]);
  let [new_a, new_e] = [commit_words([blocks, 64], 32, after_round(side)) for side in 0..2];
  let outgoing = commit_words([blocks, 8], 32, after_block);
  _assert_schedule(w, message);

  // Step 2. A working variable is what an earlier round made, or else a word of the incoming state. A state is
  // held as d, c, b, a, h, g, f, e, which is the order in which they were made.
  let first = constant_words(initial_state[0] ++ initial_state[1], 32);
  vertex incoming[b: blocks, j: 8, k: 32] = (b == 0) * first[j, k] + (b > 0) * outgoing[(b - 1) % blocks, j, k];
  circuit earlier(made, j) {
    let age = j % 4 + 1;
    vertex variable[b: blocks, t: 64, k: 32] =
      (t >= age) * made[b, (t - age) % 64, k] + (t < age) * incoming[b, (4 * div(j, 4) + 4 - age + t) % 8, k];
    return variable;
  }
  let [a, b, c, d, e, f, g, h] = [earlier(if j < 4 then new_a else new_e, j) for j in 0..8];

  // Step 3.
  let constants = tabulated(constant_words(round_constants, 32));
  let added = add([constants[t, k] for block: blocks, t: 64, k: 32], w);
  let t1 = add(add(h, _big_sigma(e, 6, 11, 25)), add(_choose(e, f, g), added));
  let t2 = add(_big_sigma(a, 2, 13, 22), _majority(a, b, c));
  assert_sum([d, t1], new_e);
  assert_sum([t1, t2], new_a);

  // Step 4.
  vertex worked[block: blocks, j: 8, k: 32] =
    (j < 4) * new_a[block, 60 + j % 4, k] + (j >= 4) * new_e[block, 60 + j % 4, k];
  assert_sum([incoming, worked], outgoing);
  return [outgoing[block, 4 * div(j, 4) + 3 - j % 4, k] for block: blocks, j: 8, k: 32];
}
