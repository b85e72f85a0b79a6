// BLAKE3, with no key and a digest of 32 bytes. Sections are those of its specification.
//
// A *node* is one call of the compression function: first the message's blocks, and then the tree's parents. Each
// calls G 56 times, so a table [nodes, 56, 32] has one of G's words for all of them. The prover commits to b and d
// after each half of G. Those give a and c away, since d' = (d xor a') >>> 16 and b' = (b xor c') >>> 12.

import "internal/messages.spc";
import "internal/sha256_standard.spc";
import "internal/words.spc";

// It is SHA-256's.
let _iv = [initial_state[div(j, 4), 3 - j % 4] for j in 0..8];

let _permutation = [2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8];

// The word of the message that each half of each G adds.
fn _find_schedule() {
  var order = [j for j in 0..16];
  var schedule = [];
  for round in 0..7 {
    schedule = schedule ++ order;
    order = [order[j] for j in _permutation];
  }
  return schedule;
}

let _schedule = _find_schedule();

// The state is 4 rows of 4 words: a, b, c and d. Four calls of G take its columns, and the next four its diagonals.
// Of the four calls up to `last`, this one had the word in that row and column.
fn _call_with(last, row, column) = last - 3 + (column - row * (div(last, 4) % 2)) % 4;

// The call that left a row's word for call g, if g is at least 4.
fn _call_before(g, row) = _call_with(g - g % 4 - 1, row, g + row * (div(g, 4) % 2));

// The tree of section 2.1, by levels. Each parent has two nodes as children, and its right one starts at
// the block `middle`.
fn _parents(blocks) {
  var level = [min(16 * chunk + 15, blocks - 1) for chunk in 0..div(blocks + 15, 16)];
  var parents = [];
  for height in 0..log2(len(level)) {
    var above = [];
    for j in 0..div(len(level), 2) {
      above = above ++ [blocks + len(parents)];
      parents = parents ++ [{children: level[2 * j..2 * j + 2],
        middle: (2 * j + 1) << (height + 4), is_leftmost: j == 0}];
    }
    level = above ++ level[2 * len(above)..len(level)];
  }
  return parents;
}

// The prover's own computation. A node has 16 slots for its first state, 16 for its message, 8 for each G in the
// order a, d, c, b, a, d, c, b, and 8 for its result.

fn _slot(g, row) = 32 + 8 * g + [4, 7, 6, 5][row];

// The slot with the value that this one replaces. Each of G's words is made of that and of the slot before it,
// but for a first a, which takes b from an earlier call.
fn _replaced(slot) {
  let [g, step] = [div(slot - 32, 8), slot % 8];
  let row = [0, 3, 2, 1][step % 4];
  return if step >= 4 then slot - 4 else if g < 4 then 4 * row + g else _slot(_call_before(g, row), row);
}

circuit _run(message, settings, children, is_used) {
  let blocks = len(message);
  let replaced = [_replaced(slot) for slot in 32..480];
  let other = [if slot % 8 == 0 then _replaced(slot + 3) else slot - 1 for slot in 32..480];
  let last = [_slot(_call_with(55, div(j, 4), j), div(j, 4)) for j in 0..16];
  fn rotated(word, n) = ((word >> n) | (word << (32 - n))) & 0xffffffff;

  fn value(trace, n, slot) {
    fn at(earlier) = joined_at(trace, [n, earlier]);
    fn result(node, j) = joined_at(trace, [node, 480 + j]);
    fn mixed(s) = if s % 2 == 1 then rotated(xor(at(replaced[s]), at(other[s])), [16, 12, 8, 7][div(s, 2) % 4])
      else at(replaced[s]) + at(other[s]) + (if s % 4 == 0 then at(16 + _schedule[div(s, 4)]) else 0);
    fn block(j) = if len(children) == 0 then word_at(message, [n, j])
      else if n < blocks then word_at(message, [n, j]) else result(children[n - blocks, div(j, 8)], j % 8);
    return if slot >= 480 then (if int(is_used[n]) then xor(at(last[slot - 480]), at(last[slot - 472]))
      else at(slot - (if n < blocks then 480 else 464)))
      else if slot >= 32 then mixed(slot - 32)
      else if slot >= 16 then block(slot - 16)
      else if slot >= 12 then word_at(settings, [n, slot - 12])
      else if slot < 8 && n < blocks && n % 16 > 0 then result(n - 1, slot) else _iv[slot % 8];
  }
  hint trace[n: len(settings), slot: 488, k: pieces(32)] = piece_of(value(trace, n, slot), k);
  return trace;
}

// What is proved.

// The compression function (section 2.2) of every node, from its first state and its block, each [nodes, 16, 32].
circuit _compress(state, block, trace) {
  let nodes = len(state);
  circuit commit_step(step) {
    hint mixed[n: nodes, g: 56, k: 32] = bit_of(joined_at(trace, [n, 32 + 8 * g + step]), k);
    assert_words(mixed);
    return mixed;
  }
  circuit unmixed(before, after, rotation) {
    return tabulated(parity([before, rotate_left(after, rotation)]));
  }
  let [d1, b1, d2, b2] = [commit_step(step) for step in [1, 3, 5, 7]];
  let rows = [unmixed(d1, d2, 8), b2, unmixed(b1, b2, 7), d2];

  circuit incoming(row) {
    let source = [_call_before(g, row) % 56 for g in 0..56];
    vertex word[n: nodes, g: 56, k: 32] =
      (g < 4) * state[n, 4 * row + g % 4, k] + (g >= 4) * rows[row][n, source[g], k];
    return word;
  }
  fn added(half) = [block[n, [_schedule[2 * call + half] for call in 0..56][g], k] for n: nodes, g: 56, k: 32];
  let [a0, b0, c0, d0] = [incoming(row) for row in 0..4];
  let [a1, c1] = [unmixed(d0, d1, 16), unmixed(b0, b1, 12)];
  assert_sum([a0, b0, added(0)], a1);
  assert_sum([c0, d1], c1);
  assert_sum([a1, b1, added(1)], rows[0]);
  assert_sum([c1, d2], rows[2]);

  fn final(row, n, j, k) = rows[row][n, 52 + (j - row) % 4, k];
  vertex compressed[n: nodes, j: 8, k: 32] =
    sum(row in 0..2) (div(j, 4) == row) * parity([final(row, n, j, k), final(row + 2, n, j, k)]);
  return compressed;
}

// The digest of padded[64 * blocks, 8]. `is_present(b)` says whether block b is part of the message, and
// `size_bit(b, k)` spells how many of its bytes are. A node past the end hands on what it was given: its chaining
// value, or its left child's. So one tree serves every length.
circuit _digest(padded, is_present, size_bit, is_whole) {
  let blocks = div(len(padded), 64);
  let parents = _parents(blocks);
  let nodes = blocks + len(parents);
  let [children, middle, is_leftmost] =
    [[parent[name] for parent in parents] for name in ["children", "middle", "is_leftmost"]];
  let message = tabulated(reshape(tabulated(padded), [blocks, 16, 32]));

  // The last row of a first state has the chunk's number in two words, the block's size, and the flags
  // CHUNK_START, CHUNK_END, PARENT and ROOT (table 3).
  vertex is_last[b: blocks] = is_present(b) - is_present(b + 1);
  fn block_flag(b, k) = (k == 0) * (b % 16 == 0) + (k == 1) * ((b % 16 == 15) + (b % 16 < 15) * is_last[b]) +
    (k == 3) * (b < 16) * is_last[b];
  fn parent_flag(p, k) = (k == 2) + (k == 3) * is_leftmost[p] * (is_present(middle[p]) - is_present(2 * middle[p]));
  vertex chunk[b: blocks, k: 32] = bit_of(div(b, 16), k);
  vertex size[b: blocks, k: 32] = size_bit(b, k);
  var settings = [(j == 0) * chunk[b, k] + (j == 2) * size[b, k] + (j == 3) * block_flag(b, k)
    for b: blocks, j: 4, k: 32];
  var is_used = [is_present(b) for b: blocks];
  if nodes > blocks {
    settings = settings ++
      tabulated([(j == 2) * (k == 6) + (j == 3) * parent_flag(p, k) for p: len(parents), j: 4, k: 32]);
    is_used = is_used ++ [is_present(middle[p]) for p: len(parents)];
  }
  settings = tabulated(settings);
  is_used = tabulated(is_used);

  let trace = _run(message, settings, children, is_used);
  fn result(i) = joined_at(trace, [i[0], 480 + i[1]]);
  let results = commit_words([nodes, 8], 32, result);
  let iv = constant_words(_iv, 32);
  fn continues(n) = (n < blocks) * (n % 16 > 0);
  vertex state[n: nodes, j: 16, k: 32] = (j < 8) * continues(n) * results[(n - 1) % nodes, j % 8, k] +
    ((j < 8) * (1 - continues(n)) + (div(j, 4) == 2)) * iv[j % 8, k] + (j >= 12) * settings[n, j % 4, k];
  let block = if nodes == blocks then message else tabulated(message ++
    tabulated([results[children[p, div(j, 8)], j % 8, k] for p: len(parents), j: 16, k: 32]));

  let compressed = _compress(state, block, trace);
  if is_whole {
    assert results == compressed;
  } else {
    vertex given[n: nodes, j: 8, k: 32] = (n < blocks) * state[n, j, k] + (n >= blocks) * block[n, j, k];
    assert_and([is_used[n] for n: nodes, j: 8, k: 32], compressed - given, results - given);
  }
  return reshape(results[nodes - 1], [32, 8]);
}

// The last block is filled with zeros, and an empty message has one.
fn _blocks_for(length) = max(div(length + 63, 64), 1);

circuit _hash(bits) {
  let [n, blocks] = [len(bits), _blocks_for(len(bits))];
  fn is_present(b) = b < blocks;
  fn size_bit(b, k) = (b < blocks - 1) * (k == 6) + (b == blocks - 1) * bit_of(n - 64 * (blocks - 1), k);
  return _digest(followed_by(bits, [0 for x in n..64 * blocks]), is_present, size_bit, 1);
}

circuit _hash_prefix(prefix) {
  let width = min(len(prefix.length_bits), 6);
  fn is_present(b) = (b == 0) + (b > 0) * prefix.reaches(64 * b + 1);
  fn size_bit(b, k) = (k == 6) * prefix.reaches(64 * b + 64) +
    (k < width) * (1 - prefix.reaches(64 * b + 64)) * prefix.length_bits[k % width];
  return _digest([prefix.bit_at(x, k) for x: 64 * _blocks_for(prefix.size), k: 8], is_present, size_bit, 0);
}

// The 32 bytes of the digest of a message of bytes, or of each in a batch.
circuit blake3(message) {
  return hash_each(_hash, message);
}

// The same of the first `length` bytes, where the length may be private.
circuit blake3_prefix(message, length) {
  return hash_each_prefix(_hash_prefix, message, length);
}
