// RUN: spc audit %s values='[5, 4, 5]' table='[4, 5, 5]' | FileCheck %s --implicit-check-not=note
// CHECK: note: the hint 'slope' can change

// Version 1 lacks the asserts that give a count to the first of equal entries.
// RUN: %exits 1 spc audit %s values='[5, 4, 5]' table='[4, 5, 5]' --proof-version 1 | grep -F "forge the output 'counts'"

import std.lookup;

witness values[3];
witness table[3];

output counts = multiplicities(values, table);
