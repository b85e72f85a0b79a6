// SHA-256 (FIPS 180-4). The compression function has a form for each kind of field, in internal/.

import std.compare;
import "internal/arguments.spc";
import "internal/messages.spc";
import "internal/sha256_binary.spc";
import "internal/sha256_prime.spc";
import "internal/words.spc";

fn _blocks_for(length) = div(length + 72, 64);

// The digest [blocks, 32, 8] after each block of padded[64 * blocks, 8]. Words are big-endian.
circuit _digests(padded) {
  let blocks = div(len(padded), 64);
  vertex in_blocks[b: blocks, x: 64, k: 8] = padded[64 * b + x, k];
  vertex message[b: blocks, t: 16, k: 32] = in_blocks[b, 4 * t + 3 - div(k, 8), k % 8];
  fn place(j, k) = 8 * (3 - j % 4) + k;
  if is_binary() {
    let states = chain_bits(message);
    return [states[b, div(j, 4), place(j, k)] for b: blocks, j: 32, k: 8];
  }
  let signs = chain_words(from_bits(message)).signs;
  return [(1 - signs[div(j, 16), b, 3 - div(j, 4) % 4, place(j, k)]) / 2 for b: blocks, j: 32, k: 8];
}

// The padding is a one, zeros, and the length in bits as 8 bytes (section 5.1.1).
circuit _hash(bits) {
  let [n, blocks] = [len(bits), _blocks_for(len(bits))];
  let padding = [0x80] ++ [0 for x in n + 9..64 * blocks] ++ [((8 * n) >> (56 - 8 * j)) % 256 for j in 0..8];
  return _digests(followed_by(bits, padding))[blocks - 1];
}

circuit _hash_prefix(prefix) {
  let [blocks, width] = [_blocks_for(prefix.size), len(prefix.length_bits)];
  vertex is_last[b: blocks] = prefix.reaches(64 * b - 8) - prefix.reaches(64 * b + 56);
  fn length_bit(k) = (k >= 0) * (k < width) * prefix.length_bits[k % width];
  vertex ending[j: 64, k: 8] = length_bit(8 * (63 - j) + k - 3);
  let padded = [prefix.bit_at(x, k) + (k == 7) * prefix.ends_at(x) + is_last[div(x, 64)] * ending[x % 64, k]
    for x: 64 * blocks, k: 8];
  return last_of(_digests(padded), is_last);
}

// The 32 bytes of the digest of a message of bytes, or of each in a batch.
circuit sha2_256(message) {
  return hash_each(_hash, message);
}

// The same of the first `length` bytes, where the length may be private.
circuit sha2_256_prefix(message, length) {
  return hash_each_prefix(_hash_prefix, message, length);
}

// The digest, as 8 words, of message[blocks, 16]: big-endian 32-bit words that are already padded.
// Asserts that they are words, but nothing of the padding.
circuit sha256(message) {
  require(len(shape(message)) == 2 && shape(message)[1] == 16,
    "expected message[blocks, 16], found the shape ", shape(message));
  require(field_characteristic() > 2^35, "SHA-256 adds 32-bit words, and needs a prime field above 2^35");
  let after = chain_words(message);
  vertex digest[j: 8] = after.words[div(j, 4), len(message) - 1, 3 - j % 4];
  return digest;
}

// The blocks that hash a vector of bytes, with the standard padding. Asserts that private bytes are
// bytes, since a larger one would carry into its neighbour.
circuit sha256_pad(bytes) {
  let n = len(bytes);
  let blocks = div(n + 72, 64);
  fn padding(at) = (at == n) * 0x80 + ((8 * n) >> (8 * min(64 * blocks - 1 - at, 8))) % 256;
  fn byte(at) = (at < n) * bytes[at % n] + padding(at);
  vertex message[b: blocks, t: 16] = sum(k: 4) (1 << (24 - 8 * k)) * byte(64 * b + 4 * t + k);
  if field_characteristic() < 2^32 {
    refuse_wrapping("words of 32 bits");
  }
  circuit assert_bytes(t) {
    assert_unsigned(t, 8);
  }
  rely_on_range(bytes, 256, "a byte", "bytes_are_asserted", assert_bytes);
  return message;
}
