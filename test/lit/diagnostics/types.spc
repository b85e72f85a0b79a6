// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

witness a[4]: u32;
witness e[4];
witness wide: uint(16385);
// CHECK: :[[@LINE-1]]:15: error: this type is wider than the limit of 16384 bits
witness bounded[4]: 10;
// CHECK: :[[@LINE-1]]:21: error: expected a type, found an integer
// CHECK: help: write the range '0..10'
witness none: 5..5;
// CHECK: :[[@LINE-1]]:15: error: the type 5..5 is empty
input sparse positive[4, 4]: 1..9;
// CHECK: :[[@LINE-1]]:30: error: the type of a sparse table must hold 0
let cube = a[0] * a[1] * a[2];
input sparse large[4, 4]: u64;
// CHECK: :[[@LINE-1]]:27: error: the type of a sparse table must fit in the field
vertex never: 0..5 = cube + 5;
// CHECK: :[[@LINE-1]]:22: error: this is in 5..79228162458924105385300197381, and so never in the type 0..5
output inverse = inv(cube, 7);
// CHECK: :[[@LINE-1]]:18: error: only a hint can compute this
hint power: u8 = pow(cube, 2, 0);
// CHECK: :[[@LINE-1]]:31: error: a modulus must be positive
output huge = a[0]^2100;
// CHECK: :[[@LINE-1]]:15: error: this integer can be wider than 65536 bits
output on_purpose = element(cube) + e[0] * cube;
