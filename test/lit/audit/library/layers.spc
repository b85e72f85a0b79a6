// RUN: spc audit %s x='[[-8, 7, 7], [-1, -3, 0]]' | not grep note

import std.nn;

witness x[2, 3];

output active = relu(x, 4);
output halved = rescale(x, 1, 4);
output both = rescaled_relu(x, 2, 4);
output label = argmax(x, 4);
output mixed = dense(x, [[1, 0], [2, 1], [0, 3]], [1, 1]);
output slid = convolution(reshape(active, [1, 1, 2, 3]), [[[[1, 2]]]], [0], 1);
