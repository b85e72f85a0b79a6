// Sparse tables under masks, links, sums, asserts and several readers.
input sparse a[21, 21];
input sparse b[21, 21];
input wire[9]: 21;
witness x[21];

vertex upper[i: 21, j: 21] = (i < j) * a[i, j];
vertex triangles = sum(i: 21, j: 21, k: 21) upper[i, j] * upper[j, k] * upper[i, k];
vertex shifted = sum(i: 20, j: 10) upper[i + 1, 2 * j] * x[j];
vertex trace = sum(i: 21) a[i, i] * x[i];
vertex rows[i: 5] = sum(j: 21) a[i, j] * a[20 - i, (j + 3) % 21];
vertex stretched = sum(i: 63, j: 21) a[div(i, 3), j] * (i + j == 30);
vertex wired = sum(g: 9, j: 21) a[wire[g], j] * b[j, wire[8 - g]];
vertex distance = sum(i: 21, j: 21) (a[i, j] - b[j, i])^2;
vertex mixed = sum(i: 21, j: 21) a[i, j] * (b[j, i] + 1) * (i + j) * (div(i + 2 * j, 3) <= 9);
vertex layers[c: 3, i: 21, j: 21] = a[i, j]^2 * x[c]^2;
vertex copies[c: 3] = sum(i: 21, j: 21) layers[c, i, j] * layers[c, j, i];
vertex linear[i: 21] = sum(k: 21) (i <= 7) * a[3, k];

assert forall(i: 21, j: 21) a[i, j] * b[i, j] == b[i, j]^2;
assert forall(i: 21, j: 21) (i > j) * upper[i, j] == 0;

output triangles;
output shifted;
output trace;
output rows;
output stretched;
output wired;
output distance;
output mixed;
output copies;
output linear;
