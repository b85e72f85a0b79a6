// The constants of SHA-256, and its functions on integers, for the prover's own computation. Programs do not
// import this file, and it may change freely.

fn _is_prime(n) = prod(d in 2..min(n, 18)) (n % d != 0);

let _primes = [n for n in 2..312 if _is_prime(n)];

// The first 32 bits of the fraction of a root.
fn _root_fraction(n, degree) {
  var root = 0;
  for k in 0..36 {
    let tried = root + 2^(35 - k);
    if tried^degree <= n << (32 * degree) {
      root = tried;
    }
  }
  return root % 2^32;
}

let round_constants = [_root_fraction(p, 3) for p in _primes];

// A state is held as the last four values of a and of e, oldest first.
let initial_state = [[_root_fraction(_primes[4 * side + 3 - t], 2) for t in 0..4] for side in 0..2];

fn _rotate(x, n) = (x >> n) | ((x & (2^n - 1)) << (32 - n));

fn small_sigma(x, a, b, shift) = xor(xor(_rotate(x, a), _rotate(x, b)), x >> shift);

fn _big_sigma(x, a, b, c) = xor(xor(_rotate(x, a), _rotate(x, b)), _rotate(x, c));

// The next a, or the next e, from the last four of each.
fn next_word(side, state, added) {
  let [d, c, b, a] = state[0];
  let [h, g, f, e] = state[1];
  let t1 = h + _big_sigma(e, 6, 11, 25) + xor(g, e & xor(f, g)) + added;
  return t1 + (if side == 0 then _big_sigma(a, 2, 13, 22) + ((a & b) | (c & (a | b))) else d);
}
