// RUN: spc audit %s u='[0, 7]' s='[-4, 3]' r='[-2, 1]' d='[5, 38]' b='[1, 0]' | not grep note

import std.compare;

witness u[2];
witness s[2];
witness r[2];
witness d[2];
witness b[2];

output bits = to_bits(u, 3);
output offset = to_offset_bits(s, 3);
assert_unsigned(u, 4);
assert_signed(s, 4);
assert_between(r, -2, 3);
let [quotient, remainder] = divide(d, 5, 3);
output quotient;
output remainder;
assert_bits(b);
output number = from_bits(b);
