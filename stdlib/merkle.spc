// Merkle trees, with any hash.
//
// A *digest* is a scalar or a vector. `hash` takes one vector, which is two digests side by side, and gives a
// digest. Where a level has an odd number of nodes, the last is paired with a digest of zeros.

import std.compare;
import "internal/arguments.spc";

// Of a table whose rows are digests: those as vectors, and a hash that gives vectors too.
fn _as_vectors(hash, digests) {
  if len(shape(digests)) == 2 {
    return [hash, digests];
  }
  if len(shape(digests)) != 1 {
    blame_caller("expected a table with a digest in each row");
  }
  circuit wrapped(pair) {
    return [hash(pair)];
  }
  return [wrapped, reshape(digests, [len(digests), 1])];
}

fn _like_rows_of(digests, digest) = if len(shape(digests)) == 2 then digest else digest[0];

// The root above a leaf, from its index and the sibling of each node on the way up. Asserts that the
// index is below 2^depth.
circuit merkle_path_root(hash, leaf_digest, index, siblings) {
  let [vector_hash, beside] = _as_vectors(hash, siblings);
  let [depth, d] = shape(beside);
  if shape(leaf_digest) != shape(siblings[0]) {
    blame_caller("the leaf and each sibling must have one shape");
  }
  let is_right = to_bits(index, depth);
  circuit climb(node, level) {
    vertex pair[side: 2, i: d] = node[i] + (side + (1 - 2 * side) * is_right[level]) * (beside[level, i] - node[i]);
    return vector_hash(flatten(pair));
  }
  let start = if len(shape(leaf_digest)) == 0 then [leaf_digest] else leaf_digest;
  return _like_rows_of(siblings, scan(climb, start, depth)[depth]);
}

// Each two neighbouring rows as one.
fn _pairs(rows) {
  let [n, d] = shape(rows);
  if n % 2 == 0 {
    return reshape(rows, [div(n, 2), 2 * d]);
  }
  return reshape([(2 * b + side < n) * rows[(2 * b + side) % n, i] for b: div(n + 1, 2), side: 2, i: d], [div(n + 1, 2), 2 * d]);
}

// The root above all the leaves' digests.
circuit merkle_root(hash, leaves) {
  let [vector_hash, lowest] = _as_vectors(hash, leaves);
  var level = lowest;
  for height in 0..log2(len(leaves)) {
    let pairs = _pairs(level);
    level = [vector_hash(pairs[b]) for b: len(pairs)];
  }
  return _like_rows_of(leaves, level[0]);
}

// In a *sum tree* each node has a total too, and `hash` takes the left digest and total, and then the right ones. So
// it is a Merkle tree whose digests end with their totals.

fn _with_totals(digests, totals) {
  if shape(totals) != [len(digests)] {
    blame_caller("expected a vector with an amount for each of the " ++ len(digests) ++ " digests");
  }
  check_hashed(totals);
  let d = len(flatten(digests[0..1]));
  let rows = reshape(digests, [len(digests), d]);
  return [(i < d) * (element(0) + rows[b, i % d]) + (i == d) * (element(0) + totals[b]) for b: len(digests), i: d + 1];
}

fn _summing(hash) {
  circuit summed(pair) {
    let d = div(len(pair), 2) - 1;
    let digest = hash(pair);
    return _with_totals([digest for b: 1], [pair[d] + pair[2 * d + 1]])[0];
  }
  return summed;
}

// The most that an entry can be. A negative one could cancel another.
fn _greatest(amounts) {
  let range = stated_range(amounts);
  if !is_typed(amounts) || !has(range, "low") || range.low < 0 {
    blame_caller("the amounts of a sum tree need a type with no negative values, such as u32");
  }
  return range.high;
}

fn _sum_node(digests, node, total, greatest) {
  if greatest >= field_size() {
    blame_caller("the total of this sum tree can reach " ++ greatest ++ ", and would wrap in this field");
  }
  return {digest: _like_rows_of(digests, node[0..len(node) - 1]), total: total};
}

// The root's `digest` and `total`.
circuit merkle_sum_root(hash, leaves, amounts) {
  let greatest = len(amounts) * _greatest(amounts);
  let root = merkle_root(_summing(hash), _with_totals(leaves, amounts));
  return _sum_node(leaves, root, sum(b: len(amounts)) amounts[b], greatest);
}

// The same from one leaf and its amount, and each sibling's digest and total.
circuit merkle_sum_path_root(hash, leaf_digest, amount, index, siblings, totals) {
  let greatest = _greatest(amount) + len(totals) * _greatest(totals);
  let start = _with_totals([leaf_digest for b: 1], [amount])[0];
  let root = merkle_path_root(_summing(hash), start, index, _with_totals(siblings, totals));
  return _sum_node(siblings, root, amount + sum(level: len(totals)) totals[level], greatest);
}
