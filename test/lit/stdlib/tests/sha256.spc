// RUN: spc test %s

import std.sha256;

// The first example of FIPS 180-4.
test "the digest of abc" {
  witness message[3] = [97, 98, 99];
  assert sha256(sha256_pad(message)) == [0xba7816bf, 0x8f01cfea, 0x414140de, 0x5dae2223, 0xb00361a3,
    0x96177a9c, 0xb410ff61, 0xf20015ad];
}

test "bytes and words have their widths" {
  witness message[1] = [256];
  refute { sha256_pad(message); }
  witness words[1, 16] = [(t == 3) << 32 for b: 1, t: 16];
  refute { sha256(words); }
}
