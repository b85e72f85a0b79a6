// RUN: spc test %s

import std.blake3;
import std.sha256;

test "a digest is typed, and a message may be a digest" {
  witness message[3]: u8 = bytes("abc");
  let digest = sha2_256(message);
  assert digest[0] >> 4 == 0xb && digest[1] < digest[0];
  assert sha2_256(digest)[0..4] == [0x4f, 0x8b, 0x42, 0xc2];
}

test "a batch has a length for each message" {
  witness messages[2, 1, 4] = [[bytes("abcd")], [bytes("xyzw")]];
  witness lengths[2, 1]: 0..5 = [[3], [0]];
  let digests = blake3_prefix(messages, lengths);
  assert digests[0, 0] == blake3(bytes("abc"));
  assert digests[1, 0] == blake3([]);
}

test "a message holds bytes, and a length stays inside it" {
  witness message[2] = [97, 256];
  refute { sha2_256(message); }
  witness length[3] = [1, 2, -1];
  assert sha2_256_prefix(message[0..1], length[0]) == sha2_256([97]);
  refute { sha2_256_prefix(message[0..1], length[1]); }
  refute { sha2_256_prefix(message[0..1], length[2]); }
}
