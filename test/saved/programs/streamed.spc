// A dense vertex so large that its sumcheck is streamed, which is why its two claims are merged first.
input s[2];

vertex x[i: 4096] = (s[0] + i)^2;
vertex y[j: 2048] = s[1] * j + 1;
vertex grid[i: 4096, j: 2048] = (x[i] + y[j])^2;
vertex row = sum(j: 2048) grid[5, j];
vertex column = sum(i: 4096) grid[i, 7];

output row;
output column;
