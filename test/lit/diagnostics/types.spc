// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

witness a[4]: u32;
witness e[4];
witness wide: u64;
// CHECK: :[[@LINE-1]]:15: error: the type 0..18446744073709551616 takes 64 bits, but goldilocks holds only
witness bounded[4]: 10;
// CHECK: :[[@LINE-1]]:21: error: expected a type, found an integer
// CHECK: help: write the range '0..10'
witness none: 5..5;
// CHECK: :[[@LINE-1]]:15: error: the type 5..5 is empty
input sparse positive[4, 4]: 1..9;
// CHECK: :[[@LINE-1]]:30: error: the type of a sparse table must hold 0
let cube = a[0] * a[1] * a[2];
output too_wide = cube + 1;
// CHECK: :[[@LINE-1]]:19: error: this output could wrap: its range 1..79228162458924105385300197377 takes 96 bits
// CHECK: :[[@LINE-3]]:12: note: it grows to 0..79228162458924105385300197376 here
vertex stored = cube;
// CHECK: :[[@LINE-1]]:17: error: 'stored' could wrap
assert cube == 0;
// CHECK: :[[@LINE-1]]:8: error: the difference of the two sides could wrap
output less = a[0] * a[1] < a[2] * a[3];
// CHECK: :[[@LINE-1]]:15: error: the difference of the two sides could wrap
output rest = cube % 7;
// CHECK: :[[@LINE-1]]:15: error: an operand of this could wrap
output picked = e[cube];
// CHECK: :[[@LINE-1]]:19: error: this index could wrap
output huge = a[0]^200;
// CHECK: :[[@LINE-1]]:15: error: this integer can be wider than 4096 bits
output on_purpose = element(cube) + e[0] * cube;
