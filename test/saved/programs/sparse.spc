// Sparse sumchecks, a vertex that stays sparse, and one whose claims are merged only because it streams.
param is_private = 0;

input sparse edges[12, 12];
var x = 0;
if is_private {
  witness weight[12];
  x = weight;
} else {
  input weight[12];
  x = weight;
}

vertex triangles = sum(i: 12, j: 12, k: 12) edges[i, j] * edges[j, k] * edges[k, i];
vertex spread[i: 12, j: 12, k: 12, l: 12] = edges[i, j] * edges[k, l] * edges[j, k];
vertex paths = sum(i: 12, j: 12, k: 12, l: 12) spread[i, j, k, l] * x[l];
vertex weighted[i: 12, j: 12] = edges[i, j] * x[i]^2 * x[j]^2;
vertex mutual = sum(i: 12, j: 12) weighted[i, j] * weighted[j, i];

output triangles;
output paths;
output mutual;
