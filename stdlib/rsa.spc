// RSA signatures by PKCS #1 v1.5 with SHA-256 (RFC 8017, section 8.2). docs/signatures.md says what they reveal.

// What stands before a SHA-256 digest in an encoded message: its DigestInfo, of 19 bytes.
let _digest_info = 0x3031300d060960864801650304020105000420;

// The integer that a signature's power must be, for a modulus of `bits` bits: the bytes 0 and 1, bytes of 255,
// a 0, the DigestInfo and the digest.
fn rsa_encoded(digest, bits) {
  let length = div(bits + 7, 8);
  require(length >= 62 && bits <= 4096, "a modulus has from 489 to 4096 bits, and not ", bits);
  return 2^(8 * length - 15) - 2^(8 * 52) + _digest_info * 2^256 + digest;
}

// Asserts that base^exponent leaves the remainder `result`, for a base and a result below a modulus of at most
// `bits` bits. The exponent is a number.
circuit assert_power(base, exponent, modulus, result, bits) {
  require(exponent >= 2, "an exponent must be at least 2");
  // From the exponent's second bit down, each bit squares the power, and a 1 then multiplies it by the base.
  var multiplies = [];
  for place in 1..log2(exponent + 1) {
    multiplies = multiplies ++ (if (exponent >> (log2(exponent + 1) - 1 - place)) & 1 then [0, 1] else [0]);
  }
  let steps = len(multiplies);
  fn product(power, i) = power * (if multiplies[i] then base else power);
  fn step(power, i) = product(power, i) % max(modulus, 1);

  // The powers need not be reduced: each equation holds between integers, and so modulo the modulus.
  hint powers[i: steps + 1]: uint(bits) = scan(step, base, steps, uint(bits))[i];
  hint quotients[i: steps]: uint(bits) = min(div(product(powers[i], i), max(modulus, 1)), 2^bits - 1);
  assert powers[0] == base;
  assert forall(i: steps) product(powers[i], i) == quotients[i] * modulus + powers[i + 1];
  assert powers[steps] == result, "the signature does not match the key and the digest";
}

// Asserts that `signature` signs `digest` under the key (modulus, exponent), whose modulus has `bits` bits.
// The digest is the SHA-256 hash as a big-endian integer.
circuit assert_rsa(modulus, exponent, digest, signature, bits) {
  assert modulus >= 2^(bits - 1) && modulus < 2^bits, "the modulus has another number of bits";
  assert digest >= 0 && digest < 2^256, "a digest has 256 bits";
  assert signature >= 0 && signature < modulus, "the signature is not below the modulus";
  assert_power(signature, exponent, modulus, rsa_encoded(digest, bits), bits);
}
