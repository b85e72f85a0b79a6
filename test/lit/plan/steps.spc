// Each vertex gets the cheapest step that its claims and its operands allow.
// RUN: spc build %s --emit plan | FileCheck %s

input a[64, 64];
input b[64, 64];
input sparse g[4096, 4096];
input x[4096];
input group[4096]: 16;

vertex product[i: 64, j: 64] = sum(k: 64) a[i, k] * b[k, j];
vertex prefix[i: 4096] = sum(j: 4096) (j <= i) * x[j];
vertex totals[c: 16] = sum(j: 4096) (group[j] == c) * x[j];
vertex mutual = sum(i: 4096, j: 4096) g[i, j] * g[j, i];
leaf phi[v: bit^16] = prod(c in 0..16) (1 - v[c] * v[(c + 1) % 16]);
vertex models = sum(v: bit^16) phi[v];
vertex cubes[i: 4096] = x[i]^3;
vertex twice = sum(i: 2048) cubes[i] * cubes[i + 2048];

output product; output prefix; output totals; output mutual; output models; output cubes; output twice;

// CHECK: table g: input, 24 bits, sparse
// CHECK: table models: joined, 0 bits, kernel {{[0-9]+}}, 16 guards
// CHECK: step totals: claim passed on
// CHECK-NEXT: x, scatter by wiring table of 2^12 entries; sent
// CHECK: step prefix: claim passed on
// CHECK-NEXT: x, running sum by automaton; sent
// CHECK: step cubes: sumcheck, degree 4, 12 rounds, claims merged
// CHECK: step models: streamed sumcheck, degree 2, 16 rounds
// CHECK: step mutual: sparse sumcheck, degree 2, 24 rounds
// CHECK: step x: merge of claims, degree 2, 12 rounds
// CHECK: step product: sumcheck, degree 2, 6 rounds, 12 linear bits substituted
// CHECK: wave 6: 3 steps share 24 rounds of degree 2
