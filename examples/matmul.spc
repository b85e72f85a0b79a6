// Proves that c is the product of a public matrix a and a private matrix b, modulo the field's size:
// nothing bounds b. It reveals c, which determines b if a is invertible.
//
//   spc run examples/matmul.spc a=examples/data/matmul_a.csv b=examples/data/matmul_b.csv

param n = 256;

input a[n, n];
witness b[n, n];

vertex c[i: n, j: n] = sum(k: n) a[i, k] * b[k, j];

output c;
