// RUN: spc test %s

import std.rsa;

test "powers, for exponents of every pattern of bits" {
  witness base: uint(80) = 3^50;
  input modulus: uint(80) = 2^80 - 65;
  for exponent in [2, 3, 6, 7, 17, 65537] {
    assert_power(base, exponent, modulus, pow(3^50, exponent, 2^80 - 65), 80);
    refute { assert_power(base, exponent, modulus, pow(3^50, exponent, 2^80 - 65) + 1, 80); }
  }
}

// A prime serves as a modulus whose secret key is easy to work out.
let prime = 2^521 - 1;
let signed_five = pow(rsa_encoded(5, 521), inv(65537, prime - 1), prime);

test "a signature must be reduced, and a key of the stated size" {
  witness signature[2]: uint(528) = [signed_five, signed_five + prime];
  assert_rsa(prime, 65537, 5, signature[0], 521);
  refute { assert_rsa(prime, 65537, 6, signature[0], 521); }
  refute { assert_rsa(prime, 65537, 5, signature[1], 521); }
  refute { assert_rsa(prime, 65537, 5, signature[0], 528); }
}

test "a digest cannot reach into the padding" {
  witness signature: uint(521) = pow(rsa_encoded(2^256, 521), inv(65537, prime - 1), prime);
  refute { assert_rsa(prime, 65537, 2^256, signature, 521); }
}
