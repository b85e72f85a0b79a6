// RUN: spc audit %s a='[3, -1, 7, 0]' b='[3, 0, 0, 8]' | not grep note

import std.compare;

witness a[4];
witness b[4];

output zero = is_zero(a);
output equal = is_equal(a, b);
output less = is_less(a, b, 3);
output ordered = in_order(a, b, 3);
