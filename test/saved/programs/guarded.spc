// Factors on few bits are guards, so both sumchecks are streamed. Only that gives `grid` a merge step.
param is_private = 0;

var s = 0;
if is_private {
  witness given[2];
  s = given;
} else {
  input given[2];
  s = given;
}

vertex models = sum(x: bit^12) prod(c in 0..11) (1 - x[c] * x[c + 1]);
vertex x[i: 64] = s[0] * (i % 2);
vertex y[j: 64] = s[1] + j;
vertex grid[i: 64, j: 64] = (1 - x[i]^2) * y[j]^2;
vertex total = sum(i: 64, j: 64) grid[i, j] * grid[j, i];

output models;
output total;
