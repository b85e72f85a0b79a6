// RUN: spc test %s

import std.text;

// The examples of RFC 4648, section 10, without their padding.
test "base64url both ways" {
  for pair in [["f", "Zg"], ["fo", "Zm8"], ["foo", "Zm9v"], ["foob", "Zm9vYg"], ["fooba", "Zm9vYmE"],
    ["foobar", "Zm9vYmFy"]] {
    let [plain, encoded] = [bytes(pair[0]), bytes(pair[1])];
    witness data[len(plain)]: u8 = plain;
    witness text[len(encoded)] = encoded;
    assert base64url_encode(data) == encoded;
    assert base64url_decode(text) == plain;
  }
}

test "the last two digits are - and _" {
  witness data[3] = [0xfb, 0xef, 0xff];
  assert base64url_encode(data) == bytes("--__");
  assert base64url_decode(base64url_encode(data)) == data;
  for other in ["++__", "--//", "Zg==", "Zm 9"] {
    witness text[4]: u8 = bytes(other);
    refute { base64url_decode(text); }
  }
}

test "bytes have one encoding" {
  witness two[2]: u8 = bytes("Zh");
  refute { base64url_decode(two); }
  witness three[3]: u8 = bytes("Zm9");
  refute { base64url_decode(three); }
  witness wide[2] = [90, 103 + 256];
  refute { base64url_decode(wide); }
}

test "a private length hides what follows" {
  witness text[9]: u8 = bytes("Zm9vYg.A=");
  witness length[8] = [0, 4, 6, 2, 5, 7, 10, -1];
  assert base64url_decode_prefix(text, length[0]) == [0, 0, 0, 0, 0, 0];
  assert base64url_decode_prefix(text, length[1]) == bytes("foo") ++ [0, 0, 0];
  assert base64url_decode_prefix(text, length[2]) == bytes("foob") ++ [0, 0];
  for wrong in 3..8 {
    refute { base64url_decode_prefix(text, length[wrong]); }
  }
  witness zeros[8]: u8 = bytes("AAAAAAAA");
  assert base64url_decode_prefix(zeros, 2 * length[1]) == [0, 0, 0, 0, 0, 0];
  refute { base64url_decode_prefix(zeros, length[4]); }
}

test "a substring lies inside its text" {
  witness text[6]: u8 = bytes("foobar");
  witness offset[4] = [0, 3, 4, -1];
  assert substring(text, offset[0], 3) == bytes("foo");
  assert substring(text, offset[1], 3) == bytes("bar");
  assert substring(text, 1, 2) == bytes("oo");
  refute { substring(text, offset[2], 3); }
  refute { substring(text, offset[3], 3); }
}

test "a padded substring has zeros after its length" {
  witness text[6] = bytes("foobar");
  witness number[9]: -1..8 = [0, 1, 2, 3, 4, 5, 6, 7, -1];
  assert padded_substring(text, number[1], number[3], 4) == bytes("oob") ++ [0];
  assert padded_substring(text, number[4], number[2], 4) == bytes("ar") ++ [0, 0];
  assert padded_substring(text, number[6], number[0], 2) == [0, 0];
  refute { padded_substring(text, number[4], number[3], 4); }
  refute { padded_substring(text, number[0], number[5], 4); }
  refute { padded_substring(text, number[7], number[8], 4); }
  refute { padded_substring(text, number[8], number[1], 4); }
}
