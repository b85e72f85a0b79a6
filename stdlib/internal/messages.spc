// What the hashes share: bytes as bits, batches, and private lengths. Programs do not import this file, and it
// may change freely.
//
// A byte is a row of 8 bits over binary(1), and one entry in a prime field. A hash itself is a circuit from
// bits[n, 8] to the bits[32, 8] of its digest, in both.

import std.compare;
import "arguments.spc";
import "words.spc";

fn _byte_shape() = if is_binary() then [8] else [];

fn _check_message(message) {
  if field_size() != 2 && field_characteristic() < 2^35 {
    blame_caller("hashes need the field binary(1), or a prime field above 2^35");
  }
  let sizes = shape(message);
  let is_of_bytes = if is_binary() then len(sizes) >= 2 && sizes[len(sizes) - 1] == 8 else len(sizes) >= 1;
  if !is_of_bytes && !(len(sizes) == 1 && sizes[0] == 0) {
    blame_caller(if is_binary() then "over binary(1), a message is a table [bytes, 8] of bits"
      else "a message is a vector of bytes");
  }
}

fn _is_batch(message) = len(shape(message)) > 1 + len(_byte_shape());

circuit _bits_of(message) {
  if is_binary() || len(message) == 0 {
    return message;
  }
  return to_bits(message, 8);
}

circuit _bytes_of(digest) {
  if is_binary() {
    return tabulated(digest);
  }
  let spelt = from_bits(digest);
  record_between(spelt, 0, 256);
  return assert_within(spelt, 0, 256, outside(0, 256), spelt);
}

// hash(bits) of a message, or of each in a batch.
circuit hash_each(hash, message) {
  _check_message(message);
  if _is_batch(message) {
    return [hash_each(hash, message[j]) for j: len(message)];
  }
  return _bytes_of(hash(_bits_of(message)));
}

// The rows of `bits`, and then those of a list of compile-time bytes. Over binary(1) it costs less to commit to
// them all once more than to prove a choice between the two for each.
circuit followed_by(bits, tail) {
  let n = len(bits);
  if len(tail) == 0 || n == 0 {
    return if n == 0 then constant_words(tail, 8) else bits;
  }
  if !is_binary() {
    return tabulated(bits ++ constant_words(tail, 8));
  }
  hint whole[x: n + len(tail), k: 8] = bit_of(if x < n then word_at(bits, [x]) else tail[x - n], k);
  assert whole[0..n] == bits;
  assert whole[n..n + len(tail)] == constant_words(tail, 8);
  return whole;
}

// The first `length` bytes of bits[n, 8], for a length that may be private. The prover marks them, and the
// marks must be ones and then zeros, which change at that length. It gives:
//   size            n
//   reaches(x)      whether x <= length, for any integer x
//   ends_at(x)      whether x == length
//   bit_at(x, k)    bit k of byte x, or 0 from the length on
//   length_bits     the length's bits, least significant first
circuit _prefix(bits, length) {
  let n = len(bits);
  let width = log2(n + 1);
  hint is_inside[x: n] = x < (if is_binary() then word_at(length, []) else int(element(length)));
  fn reaches(x) = (x <= 0) + (x > 0) * (x <= n) * is_inside[(x - 1) % n];
  fn ends_at(x) = reaches(x) - reaches(x + 1);
  assert_words(is_inside);
  assert forall(x: n) is_inside[x] * reaches(x) == is_inside[x];

  vertex ends[x: n + 1] = ends_at(x);
  vertex length_bits[k: width] = sum(x: n + 1) bit_of(x, k) * ends[x];
  let too_long = "a length is not from 0 to " ++ n;
  if is_binary() {
    fn filled(t, k) = (k < len(t)) * t[k % len(t)];
    assert forall(k: max(width, len(length))) filled(length_bits, k) == filled(length, k), too_long;
  } else {
    let counted = if is_typed(length) then assert_within(length, 0, n + 1, too_long, length) else length;
    assert element(counted) == sum(x: n) is_inside[x], too_long;
    check_between(length, 0, n + 1);
  }

  vertex kept[x: n, k: 8] = is_inside[x] * bits[x, k];
  fn bit_at(x, k) = (x < n) * kept[x % n, k];
  return {size: n, reaches: reaches, ends_at: ends_at, bit_at: bit_at, length_bits: length_bits};
}

// hash(prefix) of the first `length` bytes of a message, or of each in a batch.
circuit hash_each_prefix(hash, message, length) {
  _check_message(message);
  if len(message) == 0 {
    blame_caller("a message with a private length needs room for at least one byte");
  }
  let batch = shape(message)[0..len(shape(message)) - 1 - len(_byte_shape())];
  if len(shape(length)) != len(batch) + len(_byte_shape()) || shape(length)[0..len(batch)] != batch {
    blame_caller("expected one length for each message" ++
      (if is_binary() then ", as a vector of bits with the least significant first" else ""));
  }
  if _is_batch(message) {
    return [hash_each_prefix(hash, message[j], length[j]) for j: len(message)];
  }
  return _bytes_of(hash(_prefix(_bits_of(message), length)));
}

// The one of digests[blocks, 32, 8] that the vector `is_last` marks.
circuit last_of(digests, is_last) {
  vertex last[j: 32, k: 8] = sum(b: len(digests)) is_last[b] * digests[b, j, k];
  return last;
}
