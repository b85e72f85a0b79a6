// RUN: spc test %s

import std.nn;

test "activations on every number of 5 bits" {
  witness x[32] = [i - 16 for i: 32];
  assert relu(x, 5) == [max(i - 16, 0) for i: 32];
  assert rescale(x, 2, 5) == [div(i - 16, 4) for i: 32];
  assert rescaled_relu(x, 1, 5) == [max(i - 16, 0) >> 1 for i: 32];
  refute { relu(x[31] + 1, 5); }
  refute { rescale(x[0] - 1, 2, 5); }
}

test "the first best class wins" {
  witness scores[3, 3] = [[-8, 7, 7], [0, -3, 0], [-2, -5, -1]];
  assert argmax(scores, 4) == [1, 0, 2];
  refute { argmax(scores, 3); }
}

test "linear layers" {
  witness x[1, 2] = [[2, -1]];
  assert dense(x, [[1, 0, 3], [1, 5, 1]], [10, 20, 30]) == [[11, 15, 35]];
  witness image[1, 1, 2, 3] = [[[[1, 2, 3], [4, 5, 6]]]];
  assert convolution(image, [[[[1, 0], [0, -1]]]], [7], 1) == [[[[3, 3]]]];
}
