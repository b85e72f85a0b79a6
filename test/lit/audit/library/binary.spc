// RUN: spc audit %s x='[0, 7]' b='[1, 0]' | not grep note

import std.compare;
import std.lookup;

field binary(8);

witness x[2];
witness b[2];

output zero = is_zero(x);
assert_below(b, 2);
