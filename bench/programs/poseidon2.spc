// A batch of permutations of private states. The totals make each of them count.
import std.poseidon;

field koalabear;

param n = 2^16;

witness states[n, 16];

let permuted = [poseidon2(states[b]) for b: n];

output totals = [sum(b: n) permuted[b, i] for i: 16];
