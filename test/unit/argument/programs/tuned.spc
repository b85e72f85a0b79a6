// Something for each constant of the schedule to decide, at sizes that prove in a moment.
input sparse edge[64, 64];
input sparse few[512];
input x[64];
input wide[64, 64];
input small[64]: u8;
input bytes[64, 64]: u8;
witness w[64];

// Each of these has two claims and no sum, so whether it is thin decides whether it has a merge step.
vertex mutual[i: 64, j: 64] = edge[i, j] * edge[j, i] * w[i];
vertex cube[i: 16, j: 16, k: 16] = (w[i] + 1)^2 * (w[j] + 2)^2 * (w[k] + x[k])^2;
vertex first = sum(i: 64, j: 64) mutual[i, j] * mutual[j, i];
vertex second = sum(i: 16, j: 16, k: 16) cube[i, j, k] * cube[k, i, j];

vertex scaled[i: 64, j: 64] = edge[i, j] * x[i];
vertex third = sum(i: 64, j: 64) scaled[i, j] * w[j]^2;
vertex fourth = sum(i: 512) few[i]^2;
vertex fifth = sum(i: 32, j: 32) (w[i] + w[j])^3;
vertex product[i: 64, j: 64] = sum(k: 64) wide[i, k] * wide[k, j];
vertex columns[j: 64] = sum(i: 64) wide[i, j]^2;
vertex squares[i: 64, j: 64] = wide[i, j]^2 + w[i];
vertex sixth = sum(i: 5, j: 5, k: 5) (wide[i, j] + wide[j, k])^2;
vertex triangles[i: 64, j: 64] = sum(k: 64) edge[i, j] * edge[j, k] * edge[k, i];
vertex seventh = sum(i: 64, j: 64) triangles[i, j] * triangles[j, i];
vertex eighth = sum(i: 64) small[i] * w[i];
vertex ninth = sum(i: 64, j: 64) bytes[i, j]^2;
hint inverses[i: 64] = inv(w[i]);

output first;
output second;
output third;
output fourth;
output fifth;
output sixth;
output seventh;
output eighth;
output ninth;
output product;
output columns;
output squares;
output inverses;
