// RUN: spc audit %s key='[10, 1]' r=2 s=4 base=1000003 | grep '^clean'

import std.ecdsa;
import std.rsa;

input key[2]: uint(4);
witness r: uint(3);
witness s: uint(3);
assert_ecdsa({p: 11, a: -3, b: 10, n: 7, g: [2, 1]}, key, 5, r, s);

witness base: uint(70);
assert_power(base, 3, 2^70 - 35, pow(1000003, 3, 2^70 - 35), 70);
