// Words of bits, for the hashes. Programs do not import this file, and it may change freely.
//
// A table of words has their bits along its last dimension, least significant first. Over binary(1), `+` is
// exclusive or and `*` is and. There the prover commits to one bit for each and, and the rest is linear.

import std.compare;

fn is_binary() = field_characteristic() == 2;

fn _width(t) = shape(t)[len(shape(t)) - 1];

fn _words(t) = shape(t)[0..len(shape(t)) - 1];

// The prover's own computation, on integers.

fn bit_of(number, k) = (number >> k) & 1;

// The word t[i], for a list of indices i. Over binary(1) it is one load, unless t is a view that computes.
fn word_at(t, i) = if is_binary() then sum(k: _width(t)) (int(t[i ++ [k]]) << k)
  else sum(k: _width(t)) ((int(t[i ++ [k]]) & 1) << k);

// Scratch space holds a word in pieces: its bits over binary(1), and 32 at a time in a prime field.
fn pieces(width) = if is_binary() then width else div(width, 32);

fn piece_of(number, k) = if is_binary() then bit_of(number, k) else (number >> (32 * k)) & 0xffffffff;

fn joined_at(t, i) = if is_binary() then word_at(t, i)
  else sum(k in 0.._width(t)) ((int(t[i ++ [k]]) & 0xffffffff) << (32 * k));

// Commits to the words number(i), for each list i of indices of these sizes. It asserts nothing.
circuit commit_words(sizes, width, number) {
  hint words[i: sizes, k: width] = bit_of(number(i), k);
  return words;
}

// What is proved.

fn constant_words(numbers, width) = [[bit_of(number, k) for k in 0..width] for number in numbers];

fn rotate_right(t, n) = [t[i ++ [(k + n) % _width(t)]] for i: _words(t), k: _width(t)];

fn rotate_left(t, n) = rotate_right(t, _width(t) - n);

fn shift_right(t, n) = [(k + n < _width(t)) * t[i ++ [(k + n) % _width(t)]] for i: _words(t), k: _width(t)];

fn _doubled(t) = [(k > 0) * t[i ++ [(k - 1) % _width(t)]] for i: _words(t), k: _width(t)];

// The exclusive or of a list of bits, or of tables of bits.
fn parity(terms) {
  var total = if is_binary() then 0 else 1;
  for term in terms {
    total = if is_binary() then total + term else total * (1 - 2 * term);
  }
  return if is_binary() then total else (1 - total) / 2;
}

// A view as a table of its own, which is computed once and from which hints load whole words.
circuit tabulated(view) {
  vertex table[i: shape(view)] = view[i];
  return table;
}

// Asserts that a and b is c, in every bit.
circuit assert_and(a, b, c) {
  assert a * b == c;
}

// x + y modulo 2^32, over binary(1). A bit's carry is the majority of x, y and the carry c from below,
// which is x + (x + y) (x + c).
circuit add(x, y) {
  fn carries_of(i) = xor(word_at(x, i) + word_at(y, i), xor(word_at(x, i), word_at(y, i))) >> 1;
  let carries = commit_words(_words(x), 32, carries_of);
  let c = _doubled(carries);
  assert_and(x + y, x + c, carries + x);
  return tabulated(x + y + c);
}

// Asserts that `total` is the sum of a list of tables of words, modulo 2^32. All must hold bits.
circuit assert_sum(terms, total) {
  let n = len(terms);
  if !is_binary() {
    vertex carry[i: _words(total)] =
      sum(k: 32) (1 << k) * ((sum(term in terms) term[i ++ [k]]) - total[i ++ [k]]) / 2^32;
    assert forall(i: _words(total)) prod(c in 0..n) (carry[i] - c) == 0;
  } else if n > 2 {
    assert_sum([add(terms[0], terms[1])] ++ terms[2..n], total);
  } else {
    // The total gives the carries away, as c = x + y + total. Each must be the majority of the bit below.
    let [x, y] = terms;
    assert_and(_doubled(x + y), _doubled(y + total), x + y + total + _doubled(x));
  }
}

// Over binary(1) there is nothing else.
circuit assert_words(t) {
  if !is_binary() {
    assert_bits(t);
  }
}
