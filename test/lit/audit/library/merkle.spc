// RUN: spc audit %s leaves='[[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12]]' amounts='[1, 2, 3]' index=2 | not grep note

import std.merkle;
import std.poseidon;

witness leaves[3, 4];
witness amounts[3]: u8;
witness index;

output root = merkle_root(poseidon2_compress, leaves);
output above = merkle_path_root(poseidon2_compress, leaves[2], index, leaves[0..2]);
output summed = merkle_sum_root(poseidon2_hash, leaves[0..2], amounts[0..2]).digest;
