// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

input a[4];
input m[4, 4];
input wire[4]: 5;
input empty[0];
// CHECK: :[[@LINE-1]]:13: error: a size must be at least 1, but this is 0
vertex v1 = a[1, 2];
// CHECK: :[[@LINE-1]]:13: error: 'a' has 1 dimension, but is given 2 indices
// CHECK: :[[@LINE-7]]:7: note: 'a' is declared here
vertex v2[i: 4] = a[wire[i]];
// CHECK: :[[@LINE-1]]:21: error: this index can be 4, but the dimension runs from 0 to 3
// CHECK: :[[@LINE-10]]:7: note: 'a' is declared here
vertex v3[i: 4] = if i > 0 then a[i - 1] else 0;
// CHECK: :[[@LINE-1]]:35: error: this index can be -1, but the dimension runs from 0 to 3
// CHECK: help: outside hints both branches of an 'if' must be in range; clamp
// CHECK: :[[@LINE-14]]:7: note: 'a' is declared here
vertex v4[i: 4] = a[4 % i];
// CHECK: :[[@LINE-1]]:25: error: this divisor can be zero: it runs from 0 to 3
vertex v5[i: 4] = 1 << (i - 1);
// CHECK: :[[@LINE-1]]:24: error: this shift can be negative: it runs from -1 to 2
vertex v6[i: 4] = 2^i;
// CHECK: :[[@LINE-1]]:21: error: expected a compile-time integer as an exponent, found an integer that is not known at compile time
// CHECK: help: for a power of 2, write '1 << k'
vertex v7[i: 4] = a[i / 2];
// CHECK: :[[@LINE-1]]:21: error: expected an integer as an index, found a field element
// CHECK: help: '/' is exact; 'div(a, b)' rounds down
vertex v8[i: 0..4] = a[i];
// CHECK: :[[@LINE-1]]:14: error: expected a size or a domain, found a range
// CHECK: help: 'i: n' runs over 0..n, and 'c in list' unrolls a list or a range
vertex v9 = int(a[0]);
// CHECK: :[[@LINE-1]]:13: error: only a hint can compute this
// CHECK: help: declare a 'hint' for it, and assert what makes it right
vertex v10[i: 2] = [[1], [2, 3]][i, 0];
// CHECK: :[[@LINE-1]]:20: error: this list cannot be read like a table: item 0 has the shape [1], and item 1 has [2]
vertex v11 = if a[0] then 1 else 0;
// CHECK: :[[@LINE-1]]:17: error: expected an integer as a condition, found a field element
// CHECK: help: give the table a type
let v12 = reshape(m, [3, 5]);
// CHECK: :[[@LINE-1]]:11: error: a table of shape [4, 4] cannot take the shape [3, 5]: they hold 16 and 15 entries
assert a == m;
// CHECK: :[[@LINE-1]]:8: error: the sides have the shapes [4] and [4, 4]
assert a[0];
// CHECK: :[[@LINE-1]]:8: error: an assert states an equation, or a condition that is 0 or 1
input sparse scalar;
// CHECK: :[[@LINE-1]]:14: error: a scalar cannot be sparse
vertex fine[i: 4] = a[i - i % 2] + a[i * (3 - i)];
