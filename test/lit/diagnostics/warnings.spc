// RUN: spc build %s --emit circuit 2>&1 | FileCheck %s --implicit-check-not=warning:

vertex inside[i: 9] = (2 < i < 5) + ((2 < i) < 1);
// CHECK: :[[@LINE-1]]:24: warning: comparisons do not chain: the second one compares 0 or 1
// CHECK: help: write 'a < b && b < c'
witness idle[4];
// CHECK: :[[@LINE-1]]:9: warning: nothing uses the private table 'idle'
// CHECK: help: no output or assert depends on it, so the proof says nothing
witness x;
hint free = int(x) >> 1;
// CHECK: :[[@LINE-1]]:6: warning: no assert constrains the hint 'free'
// CHECK: help: a dishonest prover can give it any value, and an output depends
output free;
hint forgotten = inv(x);
// CHECK: :[[@LINE-1]]:6: warning: no assert constrains the hint 'forgotten'
// CHECK: help: nothing uses it either
hint scratch = int(x) & 1;
hint parity = scratch;
vertex square = parity^2;
assert square == parity;
