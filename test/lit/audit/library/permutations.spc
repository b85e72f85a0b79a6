// RUN: spc audit %s a='[1, 2, 7]' rows='[[1, 2], [3, 4]]' at='[1, 0]' | not grep note

import std.lookup;

witness a[3];
witness rows[2, 2];
witness at[2];

hint turned[i: 3] = a[2 - i];
assert_permutation(a, turned);
assert forall(i: 2) turned[i] == a[2 - i];
assert_permutation(rows, [rows[1 - i] for i: 2]);
output found = look_up(rows, at);
