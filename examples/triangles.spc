// Proves how many triangles a public simple undirected graph has, and reveals that count. The
// verifier reads each edge, but never follows a path, and nothing asserts that the graph is simple.
//
//   spc run examples/triangles.spc adjacency=examples/data/friends.txt --format adjacency=graph

param n = 8;

input sparse adjacency[n, n];

// A triangle is six closed walks: from each corner, in both directions.
vertex walks = sum(i: n, j: n, k: n) adjacency[i, j] * adjacency[j, k] * adjacency[k, i];

output triangles = walks / 6;
