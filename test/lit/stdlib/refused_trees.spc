// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

import std.merkle;
import std.poseidon;

witness x[2, 4];
witness signs[2]: i8;
witness large[2]: uint(63);

poseidon(x[0]);
// CHECK: refused_trees.spc:[[@LINE-1]]:1: error: poseidon needs `field bn254;`
poseidon2(x);
// CHECK: error: poseidon2 takes a vector
poseidon2(x[0]);
// CHECK: error: Poseidon2 has no state of 4 elements in this field
poseidon2_compress(x[0]);
// CHECK: error: poseidon2_compress takes two digests
merkle_path_root(poseidon2_compress, x[0, 0], 0, x);
// CHECK: error: the leaf and each sibling must have one shape
merkle_sum_root(poseidon2_hash, x, signs);
// CHECK: error: the amounts of a sum tree need a type with no negative values
merkle_sum_root(poseidon2_hash, x, x[0, 0..2]);
// CHECK: error: the amounts of a sum tree need a type with no negative values
merkle_sum_root(poseidon2_hash, x, large);
// CHECK: error: the total of this sum tree can reach 18446744073709551614
