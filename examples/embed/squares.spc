// Proves the sum of n private squares, modulo the field's size: nothing bounds them. It reveals only that.

param n = 4;

witness values[n];

vertex total = sum(i: n) values[i]^2;

output total;
