// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

witness a[4]: u32;
witness e[4];
output half = a[0] / 2;
// CHECK: :[[@LINE-1]]:15: error: '/' does not apply to typed integers
// CHECK: help: 'div(a, b)' divides and rounds down
output scaled = a[0] * (1 / 2);
// CHECK: :[[@LINE-1]]:24: error: expected an integer as the partner of a typed integer, found a fraction
output shifted = 1 << a[0];
// CHECK: :[[@LINE-1]]:23: error: a shift must be by a constant, an index or a public input
output same = e[0] == e[1];
// CHECK: :[[@LINE-1]]:15: error: expected an integer as a side of a comparison, found a field element
// CHECK: help: give the table a type
vertex never: -5..0 = a[0];
// CHECK: :[[@LINE-1]]:23: error: this is in 0..4294967296, and so never in the type -5..0
output uneven = a + a[0..2];
// CHECK: :[[@LINE-1]]:17: error: the operands have the shapes [4] and [2]
output joined = a ++ [a, a];
// CHECK: :[[@LINE-1]]:22: error: cannot join tables of the shapes [4] and [2, 4]
output ordered = sort([a, a]);
// CHECK: :[[@LINE-1]]:23: error: 'sort' takes a vector, and this has the shape [2, 4]
assert a[0];
// CHECK: :[[@LINE-1]]:8: error: an assert states an equation, or a condition that is 0 or 1
output before = [if i > 1 then a[i - 3] else 0 for i: 4];
// CHECK: :[[@LINE-1]]:34: error: this index can be -3
challenge r;
vertex random: u8 = r;
// CHECK: :[[@LINE-1]]:21: error: an integer cannot depend on a challenge
assert r != e[0];
// CHECK: :[[@LINE-1]]:8: error: a condition other than one equation cannot depend on a challenge
let indices = sum(i: 2) i;
let [far, near] = [indices * 2^64, indices * (2^32 - 1)]; // They are one element.
assert a[0] + far == 2^32 + 2;
// CHECK: :[[@LINE-1]]:15: error: this could wrap
