// RUN: spc audit %s values='[4, 5, 5, 4]' table='[4, 5, 5]' wide='[0, 99, 1000]' narrow='[0, 4]' | FileCheck %s --implicit-check-not=note
// CHECK: note: the hint 'counts' can change

import std.lookup;

witness values[4];
witness table[3];
witness wide[3];
witness narrow[2];

assert_in(values, table);
assert_below(wide, 1024);
assert_below(wide, 1001);
assert_below(narrow, 5);
