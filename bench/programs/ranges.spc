// Range checks by lookup, whose trees of fractions lie in the extension field.
import std.lookup;

param n;

witness a[n];
assert_below(a, 2^32);

output total = sum(i: n) a[i];
