// RUN: spc test %s

import std.linalg;

test "products" {
  input a[2, 2] = [[1, 2], [3, 4]];
  witness x[2] = [5, -1];
  assert dot(x, x) == 26;
  assert matvec(a, x) == [3, 11];
  assert matmul(a, transpose(a)) == [[5, 11], [11, 25]];
  assert outer(x, a[0]) == [[5, 10], [-1, -2]];
  assert trace(a) == 5;
}

test "powers count the Fibonacci numbers" {
  witness step[2, 2] = [[1, 1], [1, 0]];
  assert matrix_power(step, 0) == identity(2);
  assert matrix_power(step, 11) == [[144, 89], [89, 55]];
}
