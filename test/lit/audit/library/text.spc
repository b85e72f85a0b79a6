// RUN: spc audit %s text='[90, 109, 57, 118, 89, 103, 46]' offset=4 length=2 | not grep note

import std.text;

witness text[7]: u8;
witness offset: 0..8;
witness length: 0..8;

output encoded = base64url_encode(text);
output decoded = base64url_decode(substring(text, offset - 4, 6));
output part = base64url_decode_prefix(padded_substring(text, offset, length, 5), length);
