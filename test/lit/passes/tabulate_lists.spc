// RUN: spc-opt %s tabulate-lists | FileCheck %s
// RUN: spc-opt %s tabulate-lists --compare
input a[300];

// A short list stays a tree of choices.
output short = [a[i] * a[i] for i in 0..256];
// CHECK-NOT: vertex short.
// CHECK: vertex short[i0: 256] = select(i0 < 128,

output long = [a[i] * a[i] for i in 0..300];
// CHECK-COUNT-5: vertex long.{{[0-9]}}[i0: 2, i1: 2, i2: 2, i3: 2, i4: 2, i5: 2] =
// CHECK: vertex long.6[{{.*}}, i8: 2] =
// CHECK: vertex long.7[i0: 512] = long.6[div(i0, 256), div(i0, 128) % 2,
// CHECK: vertex long[i0: 300] = long.7[i0]

// A search that is written by hand gives its first and last items far outside the list.
fn search(p, low, high) = if high - low == 1 then a[low] else
  if p < div(low + high, 2) then search(p, low, div(low + high, 2)) else search(p, div(low + high, 2), high);
output clamped = [search(7 * i - 1000, 0, 300) for i: 400];
// CHECK: vertex clamped[i0: 400] = clamped.7[min(max(
