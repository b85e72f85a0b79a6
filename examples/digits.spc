// Proves that one quantised two-layer network gives these labels to n public 8 x 8 images, whose
// pixels run from 0 to 16. It reveals the labels and the network's size, and no weight or score.
// To hold the prover to a network that was published earlier, change `witness` to `committed`.
//
//   spc run examples/digits.spc images=examples/data/digits.csv --inputs examples/data/digits_network.json

import std.nn;

param n = 10;
param hidden = 32;

input images[n, 8, 8]: 0..17;
witness hidden_weights[64, hidden]: i8;
witness hidden_bias[hidden]: i16;
witness output_weights[hidden, 10]: i8;
witness output_bias[10]: i16;

let sums = dense(reshape(images, [n, 64]), hidden_weights, hidden_bias);
let activations = max(sums, 0) >> 6;

output labels = argmax(dense(activations, output_weights, output_bias), 32);
