// Sorting, for the prover alone. Programs do not import this file, and it may change freely.

// A hint with the entries of a vector, by increasing spelling. Nothing is asserted of it.
//
// An entry's rank is the number of smaller ones. Each of those agrees with it down to some digit in base
// 4, and is smaller there, so `count` finds them by their leading digits. A 1 in front of the digits
// tells prefixes of different lengths apart. A whole spelling has no room for it, and needs none.
circuit sorted_hint(keys) {
  let [n, bits] = [len(keys), log2(field_size())];
  let levels = div(bits - 1, 2);
  fn digit(j, place) = (int(keys[j]) >> (2 * place)) & 3;
  hint prefix[level: levels, j: n] = (int(keys[j]) + 2^bits) >> (2 * level + 2);
  hint rank[j: n] = sum(less: 3) (if less < digit(j, 0) then count(keys, keys[j] - less - 1) else 0) +
    sum(level: levels, less: 3)
    (if less < digit(j, level + 1) then count(prefix, prefix[level, j] - less - 1) else 0);
  // Equal entries share a rank, and fill the places up to the next.
  hint sorted[r: n] = if find(rank, r) >= 0 then keys[find(rank, r)] else sorted[r - 1];
  return sorted;
}
