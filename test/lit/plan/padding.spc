// The work follows the 3^12 points of the domain, and not the 4^12 of its padded box.
// RUN: spc explain %s | FileCheck %s
// CHECK: evaluate: tiled; work 2^{{2[45]}}.
// CHECK-NEXT: prove: streamed sumcheck, degree 2, 24 rounds; work 2^{{2[56]}}.

// A coordinate has mean 2 and variance 2/3, so the total is 3^12 * (24^2 + 8).
// RUN: spc run %s | grep -x 'v = 310361544'
domain H = {1, 2, 3};
leaf p[x: H^12] = (sum(k in 0..12) x[k])^2;
vertex v = sum(x: H^12) p[x];
output v;
