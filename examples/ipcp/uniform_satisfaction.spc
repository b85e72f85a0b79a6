// Proves that the prover knows bits on which a circuit gives the public outputs y, and reveals nothing
// more. A small-space machine generates the circuit's wiring.
//
//   spc run examples/ipcp/uniform_satisfaction.spc y='[1, 0, 2, 1]' x='[1, 0, 0, 1]' --protocol ipcp --trust-oracle

import std.compare;
import "uniform_wiring.spc";

param m = 2;
param depth = 2;

input y[2^m];
witness x[2^m];

assert_bits(x);
assert uniform_circuit(x, depth) == y, "the circuit does not give y";
