// Vectors and matrices over the program's field.

import "internal/arguments.spc";

fn _require_rank(t, rank) {
  require(len(shape(t)) == rank, "expected a ", ["scalar", "vector", "matrix"][rank],
    ", found the shape ", shape(t));
}

fn _require_square(a) {
  _require_rank(a, 2);
  require(shape(a)[0] == shape(a)[1], "expected a square matrix, found the shape ", shape(a));
}

fn _require_product(a, a_rank, b, b_rank) {
  _require_rank(a, a_rank);
  _require_rank(b, b_rank);
  require(shape(a)[a_rank - 1] == len(b), "cannot multiply the shapes ", shape(a), " and ", shape(b));
}

fn identity(n) = [i == j for i: n, j: n];

fn transpose(a) {
  _require_rank(a, 2);
  return [a[i, j] for j: dimensions(a)[1], i: dimensions(a)[0]];
}

fn outer(x, y) = [x[i] * y[j] for i: dimensions(x), j: dimensions(y)];

circuit dot(x, y) {
  _require_product(x, 1, y, 1);
  vertex product = sum(i: dimensions(x)) x[i] * y[i];
  return product;
}

circuit matvec(a, x) {
  _require_product(a, 2, x, 1);
  vertex product[i: dimensions(a)[0]] = sum(j: dimensions(a)[1]) a[i, j] * x[j];
  return product;
}

circuit matmul(a, b) {
  _require_product(a, 2, b, 2);
  vertex product[i: dimensions(a)[0], j: dimensions(b)[1]] = sum(k: dimensions(a)[1]) a[i, k] * b[k, j];
  return product;
}

circuit trace(a) {
  _require_square(a);
  vertex diagonal = sum(i: dimensions(a)[0]) a[i, i];
  return diagonal;
}

// By repeated squaring, for a compile-time exponent.
circuit matrix_power(a, exponent) {
  _require_square(a);
  require(exponent >= 0, "an exponent cannot be ", exponent);
  whole_numbers(exponent);
  if exponent <= 1 {
    return if exponent == 0 then identity(len(a)) else a;
  }
  let root = matrix_power(a, div(exponent, 2));
  let square = matmul(root, root);
  return if exponent % 2 == 0 then square else matmul(square, a);
}
