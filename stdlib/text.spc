// Text as vectors of bytes: parts at a private offset, and base64url (RFC 4648, section 5) without padding.
// Arguments that have no type are given one, and the results are typed.

import "internal/arguments.spc";

circuit _within(t, low, high, message) {
  return assert_within(t, low, high, message, t);
}

circuit _as_bytes(text) {
  require(len(shape(text)) == 1, "expected a vector of bytes, found the shape ", shape(text));
  return _within(text, 0, 256, "a value is no byte");
}

// The `size` bytes of the text from `offset` on. Asserts that the text has them.
circuit substring(text, offset, size) {
  let whole = _as_bytes(text);
  require(1 <= size && size <= len(text), "a substring's size must be from 1 to ", len(text), ", not ", size);
  let start = _within(offset, 0, len(text) - size + 1, "a substring leaves its text");
  vertex part[i: size] = whole[start + i];
  return part;
}

// The `length` bytes from `offset` on, and then zeros up to `size`. Asserts that the text has them.
circuit padded_substring(text, offset, length, size) {
  let whole = _as_bytes(text) ++ [0 for i: size];
  let start = _within(offset, 0, len(text) + 1, "a substring leaves its text");
  let count = _within(length, 0, size + 1, "a length is not from 0 to " ++ size);
  assert start + count <= len(text), "a substring leaves its text";
  vertex part[i: size] = (i < count) * whole[start + i];
  return part;
}

let _alphabet = bytes("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_");

// Each character's digit, or 64 if it has none.
fn _find_digits() {
  var digits = [64 for character in 0..256];
  for digit in 0..64 {
    digits[_alphabet[digit]] = digit;
  }
  return digits;
}

let _digits = _find_digits();
let _stray = "a character is not of base64url";
let _spare = "the spare bits of the last character are not zero";

// The bits of a vector, most significant first, cut anew into `count` entries. Both widths divide 24, so the two
// vectors must spell the same number in each group of 24 bits. Zeros fill the last group of either.
circuit _regroup(t, width, new_width, count) {
  fn group(entries, bits, g) {
    let size = div(24, bits);
    fn entry(at) = (at < len(entries)) * entries[at % len(entries)];
    return sum(j in 0..size) entry(size * g + j) * 2^(bits * (size - 1 - j));
  }
  let size = div(24, new_width);
  hint cut[i: count]: uint(new_width) =
    (group(t, width, div(i, size)) >> (new_width * (size - 1 - i % size))) % 2^new_width;
  assert forall(g: div(len(t) * width + 23, 24)) group(cut, new_width, g) == group(t, width, g), _spare;
  return cut;
}

// The characters that encode a vector of bytes: 4 for each 3, rounded up.
circuit base64url_encode(data) {
  let digits = _regroup(_as_bytes(data), 8, 6, div(4 * len(data) + 2, 3));
  vertex encoded[i: len(digits)] = _alphabet[digits[i]];
  return encoded;
}

// The bytes that a text encodes: 3 for each 4 characters, rounded down. Asserts that it is their one encoding.
circuit base64url_decode(text) {
  let characters = _as_bytes(text);
  require(len(text) % 4 != 1, "base64url cannot have ", len(text), " characters");
  vertex digits[i: len(text)] = _digits[characters[i]];
  return _regroup(_within(digits, 0, 64, _stray), 6, 8, div(3 * len(text), 4));
}

// The same of the first `length` characters, where the length may be private. Zeros follow their bytes.
circuit base64url_decode_prefix(text, length) {
  let characters = _as_bytes(text);
  require(len(text) >= 2, "base64url needs two characters for a byte");
  let count = _within(length, 0, len(text) + 1, "a length is not from 0 to " ++ len(text));
  assert count % 4 != 1, "base64url cannot have that many characters";
  vertex digits[i: len(text)] = (i < count) * _digits[characters[i]];
  let decoded = _regroup(_within(digits, 0, 64, _stray), 6, 8, div(3 * len(text), 4));
  assert (decoded ++ [0])[div(3 * count, 4)] == 0, _spare;
  return decoded;
}
