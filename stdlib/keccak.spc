// SHA3-256 (FIPS 202), and Keccak-256, which differs in its padding alone.
//
// The prover commits to the state after each round. A state is five planes, one for each y, and each is a table
// [blocks, 120, 64] with lane x of round r at 24 x + r. So a line below stands for all rounds of all blocks, and
// 120 is near a power of two, as neither 24 nor 25 is.

import "internal/messages.spc";
import "internal/words.spc";

// The bytes that a block absorbs, in 17 lanes.
let _rate = 136;

// Algorithm 2: how far ρ rotates the lane x + 5 y.
fn _find_offsets() {
  var offsets = [0 for lane in 0..25];
  var at = [1, 0];
  for t in 0..24 {
    let [x, y] = at;
    offsets[x + 5 * y] = div((t + 1) * (t + 2), 2) % 64;
    at = [y, (2 * x + 3 * y) % 5];
  }
  return offsets;
}

// Algorithms 5 and 6: what ι adds in each round, from a shift register.
fn _find_round_constants() {
  var constants = [0 for round in 0..24];
  var register = 1;
  for round in 0..24, j in 0..7 {
    constants[round] = constants[round] + ((register & 1) << (2^j - 1));
    register = xor(register << 1, (register >> 7) * 0x171);
  }
  return constants;
}

let _offsets = _find_offsets();
let _round_constants = _find_round_constants();

// Algorithm 3: the lane that π moves to (x, y).
fn _source(x, y) = (x + 3 * y) % 5 + 5 * (x % 5);

// The prover's own computation. For each block it has the state before each round and after the last, and behind
// each state the five words that θ adds to its columns.
circuit _run(message) {
  fn rotated(word, n) = ((word << n) | (word >> (64 - n))) & (2^64 - 1);
  let sources = [[_source(lane % 5 + step, div(lane, 5)) for lane in 0..25] for step in 0..3];
  let effects = [[25 + source % 5 for source in row] for row in sources];
  let offsets = [[_offsets[source] for source in row] for row in sources];

  fn next(trace, b, r, lane) {
    fn at(slot) = joined_at(trace, [b, r, slot]);
    let [own, second, third] = [rotated(xor(at(sources[step][lane]), at(effects[step][lane])), offsets[step][lane])
      for step in 0..3];
    return xor(xor(own, xor(second, 2^64 - 1) & third), if lane == 0 then _round_constants[r] else 0);
  }
  fn effect(trace, b, r, x) {
    fn at(column, y) = joined_at(trace, [b, r, column + 5 * y]);
    fn column(c) = xor(xor(xor(at(c, 0), at(c, 1)), xor(at(c, 2), at(c, 3))), at(c, 4));
    return xor(column((x + 4) % 5), rotated(column((x + 1) % 5), 1));
  }
  hint trace[b: len(message), r: 25, slot: 30, k: pieces(64)] = piece_of(
    if slot >= 25 then effect(trace, b, r, slot - 25)
    else if r > 0 then next(trace, b, r - 1, slot)
    else xor(if b > 0 then joined_at(trace, [b - 1, 24, slot]) else 0,
      if slot < 17 then word_at(message, [b, slot]) else 0), k);
  return trace;
}

// A plane with lane x + n in the place of lane x.
fn _along(plane, n) = [plane[b, (g + 24 * n) % 120, z] for b: len(plane), g: 120, z: 64];

// What θ adds to every plane.
circuit _theta(planes) {
  let c = tabulated(parity(planes));
  return tabulated(parity([_along(c, -1), rotate_left(_along(c, 1), 1)]));
}

// π takes lane x of the new plane y from the old plane x. Both keep it in the place of lane x + y, so that the new
// plane is pieced together with nothing to move.
circuit _rho_and_pi(planes, effect) {
  let blocks = len(effect);
  circuit rotated(x) {
    let sources = [_source(x, (place - x) % 5) for place in 0..5];
    let from = [24 * (sources[div(g, 24)] % 5) + g % 24 for g in 0..120];
    let offsets = [_offsets[sources[div(g, 24)]] for g in 0..120];
    let lanes = parity([planes[x], effect]);
    return tabulated([lanes[b, from[g], (z - offsets[g]) % 64] for b: blocks, g: 120, z: 64]);
  }
  let old = [rotated(x) for x in 0..5];
  return [_along(tabulated([sum(x in 0..5) (div(g, 24) == (x + y) % 5) * old[x][b, g, z] for b: blocks, g: 120, z: 64]), y)
    for y in 0..5];
}

// Asserts that χ and ι make `after` of `planes`. In a prime field that also shows that it holds bits.
circuit _assert_chi_and_iota(planes, after) {
  let constants = constant_words([(g < 24) * _round_constants[g % 24] for g in 0..120], 64);
  let iota = [constants[g, z] for b: len(after[0]), g: 120, z: 64];
  for y in 0..5 {
    let others = [after[y], planes[y]] ++ (if y == 0 then [iota] else []);
    assert_and(1 - _along(planes[y], 1), _along(planes[y], 2), parity(others));
  }
}

// The sponge (algorithm 8). It gives the digest [blocks, 32, 8] after each block of padded[136 * blocks, 8].
circuit _digests(padded) {
  let blocks = div(len(padded), _rate);
  vertex lanes[i: 17 * blocks, z: 64] = padded[8 * i + div(z, 8), z % 8];
  vertex message[b: blocks, lane: 17, z: 64] = lanes[17 * b + lane, z];
  let trace = _run(message);
  circuit commit_plane(y) {
    fn lane(i) = joined_at(trace, [i[0], i[1] % 24 + 1, div(i[1], 24) + 5 * y]);
    return commit_words([blocks, 120], 64, lane);
  }
  let after = [commit_plane(y) for y in 0..5];

  vertex permuted[b: blocks, lane: 25, z: 64] = sum(y in 0..5) (div(lane, 5) == y) * after[y][b, 24 * (lane % 5) + 23, z];
  vertex absorbed[b: blocks, lane: 25, z: 64] =
    parity([(b > 0) * permuted[(b - 1) % blocks, lane, z], (lane < 17) * message[b, lane % 17, z]]);
  // Only a first round takes anything from `absorbed`. The others read on through it, which is the cheapest way.
  let entering = [[(5 * y + div(g, 24) + g % 24) % 25 for g in 0..120] for y in 0..5];
  let before = [tabulated([(g % 24 == 0) * absorbed[b, entering[y][g], z] + (g % 24 > 0) * after[y][b, (g - 1) % 120, z]
    for b: blocks, g: 120, z: 64]) for y in 0..5];
  _assert_chi_and_iota(_rho_and_pi(before, _theta(before)), after);
  return [permuted[b, div(j, 8), 8 * (j % 8) + k] for b: blocks, j: 32, k: 8];
}

// The padding starts with the byte `suffix`, and the last bit of its block is set (section B.2).
fn _hash(suffix) {
  circuit hash(bits) {
    let count = _rate - len(bits) % _rate;
    let padding = [(x == 0) * suffix + (x == count - 1) * 0x80 for x in 0..count];
    return _digests(followed_by(bits, padding))[div(len(bits), _rate)];
  }
  return hash;
}

fn _hash_prefix(suffix) {
  circuit hash(prefix) {
    let blocks = div(prefix.size, _rate) + 1;
    vertex is_last[b: blocks] = prefix.reaches(_rate * b) - prefix.reaches(_rate * (b + 1));
    let padded = [prefix.bit_at(x, k) + bit_of(suffix, k) * prefix.ends_at(x) +
      (k == 7) * (x % _rate == _rate - 1) * is_last[div(x, _rate)] for x: _rate * blocks, k: 8];
    return last_of(_digests(padded), is_last);
  }
  return hash;
}

// The 32 bytes of the digest of a message of bytes, or of each in a batch.
circuit sha3_256(message) {
  return hash_each(_hash(0x06), message);
}

circuit keccak256(message) {
  return hash_each(_hash(0x01), message);
}

// The same of the first `length` bytes, where the length may be private.
circuit sha3_256_prefix(message, length) {
  return hash_each_prefix(_hash_prefix(0x06), message, length);
}

circuit keccak256_prefix(message, length) {
  return hash_each_prefix(_hash_prefix(0x01), message, length);
}
