// Proves that n private balances, none negative, total less than the reserves, and are the leaves under a root.
// It reveals n, the reserves and the root. docs/merkle.md says how each customer checks their own row.
//
//   examples/solvency.py publish examples/data/balances.csv ledger
//   spc run examples/solvency.spc --inputs ledger/witness.json reserves=100000

import std.merkle;
import std.poseidon;

param n = 5;

input reserves: uint(60);

witness customer[n];
witness balance[n]: uint(40);
witness salt[n, 2];

assert sum(i: n) balance[i] < reserves, "the balances reach the reserves";

let leaves = [poseidon2_hash([customer[i], balance[i], salt[i, 0], salt[i, 1]]) for i: n];

output root = merkle_root(poseidon2_compress, leaves);
