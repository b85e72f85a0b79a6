// Proves that one quantised two-layer network gives these labels to n public 8 x 8 images, whose
// pixels run from 0 to 16. It reveals the labels and the network's size, and no weight or score.
// To hold the prover to a network that was published earlier, change `witness` to `committed`.
//
//   spc run examples/digits.spc images=examples/data/digits.csv --inputs examples/data/digits_network.json

import std.compare;
import std.nn;

param n = 10;
param hidden = 32;

input images[n, 8, 8];
witness hidden_weights[64, hidden];
witness hidden_bias[hidden];
witness output_weights[hidden, 10];
witness output_bias[10];

// With these bounds, and pixels that the verifier sees to be in range, nothing below can wrap.
assert_signed(hidden_weights, 8);
assert_signed(output_weights, 8);
assert_signed(hidden_bias, 16);
assert_signed(output_bias, 16);
let sum_bits = log2(64 * 16 * 2^7 + 2^15) + 1;
let shift = 6;
let score_bits = log2(hidden * 2^(sum_bits - 1 - shift) * 2^7 + 2^15) + 1;

let sums = dense(reshape(images, [n, 64]), hidden_weights, hidden_bias);
let activations = rescaled_relu(sums, shift, sum_bits);

output labels = argmax(dense(activations, output_weights, output_bias), score_bits);
