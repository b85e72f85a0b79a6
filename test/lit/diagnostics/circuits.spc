// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

witness w[4];
challenge r;
vertex masked = r * w[0];
output masked;
// CHECK: :[[@LINE-1]]:8: error: an output cannot depend on a challenge
// CHECK: help: challenges are drawn after the hints and the outputs are fixed,
// CHECK: :[[@LINE-5]]:11: note: 'r' is declared here
hint h1 = masked;
// CHECK: :[[@LINE-1]]:11: error: a hint cannot depend on a challenge
// CHECK: help: challenges are drawn after the hints and the outputs are fixed,
// CHECK: :[[@LINE-9]]:11: note: 'r' is declared here
circuit masked_copy(x) { vertex c = x + r; return c; }
hint h2 = masked_copy(1);
// CHECK: :[[@LINE-1]]:11: error: a hint cannot depend on a challenge
hint h3[i: 4] = count(h3, i);
// CHECK: :[[@LINE-1]]:23: error: a hint cannot search itself
hint h5 = w[4];
// CHECK: :[[@LINE-1]]:13: error: this index is 4, but the dimension runs from 0 to 3
// CHECK: :3:9: note: 'w' is declared here
hint h6 = int(w[0])^100;
// CHECK: :[[@LINE-1]]:11: error: this integer can be wider than 4096 bits
// CHECK: help: compute with field elements, or reduce with '%' on the way
fn branch(i) { if i { return 1; } return 0; }
// CHECK: :[[@LINE-1]]:19: error: expected a compile-time condition, found an integer that is not known at compile time
// CHECK: help: 'if c then a else b' selects at run time
// CHECK: :[[@LINE+1]]:19: note: in 'branch', called here
vertex v3[i: 4] = branch(i);
