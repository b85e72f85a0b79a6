// Proves the outputs of a circuit on a public input. A small-space machine generates its wiring.
//
//   spc run examples/ipcp/uniform_evaluation.spc x='[1, 2, 3, 4]' --protocol ipcp --trust-oracle

import "uniform_wiring.spc";

param m = 2;
param depth = 2;

input x[2^m];

output y = uniform_circuit(x, depth);
