// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

let a = 1 / (2 - 2);
// CHECK: :[[@LINE-1]]:13: error: division by zero
let b = 1 << -1;
// CHECK: :[[@LINE-1]]:14: error: a shift cannot be negative
let c = (1/2) % 2;
// CHECK: :[[@LINE-1]]:9: error: expected an integer as an operand, found a fraction
// CHECK: help: '/' is exact; 'div(a, b)' rounds down
let d = [1, 2][2];
// CHECK: :[[@LINE-1]]:16: error: index 2 is outside a list of 2 items
let e = [1, 2][1..3];
// CHECK: :[[@LINE-1]]:16: error: the slice 1..3 is not within 0..2
let f = [1] + [2];
// CHECK: :[[@LINE-1]]:9: error: expected a number or a field element, found a list
// CHECK: help: '++' joins lists and strings
let g = [1] ++ 2;
// CHECK: :[[@LINE-1]]:16: error: expected a list, found an integer
// CHECK: help: a list of one item is '[x]'
let h = {width: 1}.widht;
// CHECK: :[[@LINE-1]]:20: error: this record has no member 'widht'
// CHECK: help: did you mean 'width'?
let i = {x: 1, x: 2};
// CHECK: :[[@LINE-1]]:16: error: this record has two members 'x'
let [j, k] = [1, 2, 3];
// CHECK: :[[@LINE-1]]:14: error: expected a list of 2 items, found one of 3
let l = log2(0);
// CHECK: :[[@LINE-1]]:14: error: 'log2' needs at least 1, but this is 0
let m = div(1);
// CHECK: :[[@LINE-1]]:9: error: 'div' takes 2 arguments, but is given 1
fn nothing() {}
let n = nothing() + 1;
// CHECK: :[[@LINE-1]]:9: error: expected a number or a field element, found nothing
// CHECK: help: the call that gave this ended without 'return'
let o = nothing(1);
// CHECK: :[[@LINE-1]]:9: error: 'nothing' takes 0 arguments, but is given 1
// CHECK: :[[@LINE-6]]:4: note: it is declared here
let p = 2(3);
// CHECK: :[[@LINE-1]]:9: error: expected a function or a circuit, found an integer
// CHECK: help: a product needs its '*'
for q in 4 {}
// CHECK: :[[@LINE-1]]:10: error: expected a list, found an integer
// CHECK: help: write the range '0..4'
require(1 > 2, "need ", 8, " bits of ", [1, 2]);
// CHECK: :[[@LINE-1]]:1: error: need 8 bits of [1, 2]
