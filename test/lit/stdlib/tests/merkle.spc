// RUN: spc test %s

import std.merkle;
import std.poseidon;
import std.sha256;

// No hash, but it shows what was joined and in which order.
fn join(pair) = 1000 * pair[0] + pair[1] + 1;

fn h(left, right) = join([left, right]);

test "an odd node is paired with zero" {
  witness leaves[5] = [1, 2, 3, 4, 5];
  assert merkle_root(join, leaves) == h(h(h(1, 2), h(3, 4)), h(h(5, 0), 0));
  assert merkle_root(join, leaves[0..1]) == 1;
}

test "a path gives the root only at its own index" {
  witness siblings[3] = [4, h(1, 2), h(h(5, 0), 0)];
  witness index[3] = [2, 3, 10];
  let root = merkle_root(join, [1, 2, 3, 4, 5]);
  assert merkle_path_root(join, 3, index[0], siblings) == root;
  refute { assert merkle_path_root(join, 3, index[1], siblings) == root; }
  refute { assert merkle_path_root(join, 3, index[2], siblings) == root; }
}

test "digests may be vectors, and paths a batch" {
  witness leaves[3, 4] = reshape(1..13, [3, 4]);
  let left = poseidon2_compress(leaves[0] ++ leaves[1]);
  let right = poseidon2_compress(leaves[2] ++ [0, 0, 0, 0]);
  let root = merkle_root(poseidon2_compress, leaves);
  assert root == poseidon2_compress(left ++ right);
  let paths = [[leaves[1], right], [leaves[0], right], [0 * left, left]];
  for b: 3 {
    assert merkle_path_root(poseidon2_compress, leaves[b], b, paths[b]) == root;
  }
}

test "a hash of bytes serves too" {
  witness leaves[2, 32]: u8 = reshape(0..64, [2, 32]);
  assert merkle_root(sha2_256, leaves) == sha2_256(0..64);
}

fn join_totals(four) = sum(k in 0..4) 1000^(3 - k) * four[k];

test "a sum tree hashes both totals" {
  witness leaves[3] = [1, 2, 3];
  witness amounts[3]: u8 = [10, 20, 255];
  let root = merkle_sum_root(join_totals, leaves, amounts);
  let left = join_totals([1, 10, 2, 20]);
  assert root.digest == join_totals([left, 30, join_totals([3, 255, 0, 0]), 255]);
  assert root.total == 285;

  witness totals[2, 2]: u16 = [[0, 30], [1, 29]];
  let found = merkle_sum_path_root(join_totals, 3, amounts[2], 2, [0, left], totals[0]);
  assert found.digest == root.digest && found.total == 285;
  refute { assert merkle_sum_path_root(join_totals, 3, amounts[2], 2, [0, left], totals[1]).digest == root.digest; }
}

test "a sum tree of vectors" {
  witness leaves[2, 4] = reshape(1..9, [2, 4]);
  witness amounts[2]: u8 = [10, 20];
  assert merkle_sum_root(poseidon2_hash, leaves, amounts).digest == poseidon2_hash([1, 2, 3, 4, 10, 5, 6, 7, 8, 20]);
}
