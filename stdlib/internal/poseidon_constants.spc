// The constants of Poseidon (Grassi, Khovratovich, Rechberger, Roy and Schofnegger, ePrint 2019/458) and of
// Poseidon2 (Grassi, Khovratovich and Schofnegger, ePrint 2023/323), worked out while compiling.
//
// An *instance* is a record for a state of t elements:
//
//   power            of the S-box
//   matrix[t, t]     of a full round
//   mixes_first      whether that is also applied before the first round
//   added[8, t]      the full rounds' constants
//   middle           all the partial rounds: see `_unroll`

// Both papers draw constants from the Grain generator: an 80-bit shift register, whose output is taken in pairs.
// A pair gives its second bit if its first is 1. The state has its oldest bit highest, and moves 16 bits at once.
fn _shift(state) {
  let fed = xor(xor(xor(state >> 64, state >> 51), xor(state >> 41, state >> 26)), xor(state >> 13, state >> 2));
  return ((state & 0xffff_ffff_ffff_ffff) << 16) | (fed & 0xffff);
}

// For each byte: the bits that its four pairs give, and how many those are.
fn _given_by(byte) {
  var bits = 0;
  var count = 0;
  for pair in [(byte >> 6 - 2 * k) & 3 for k in 0..4] {
    if pair >= 2 {
      bits = 2 * bits + pair - 2;
      count = count + 1;
    }
  }
  return [bits, count];
}

// The first `constants` numbers of the field's length that lie below p, and then `more` whatever their size.
fn _grain(p, t, partial_rounds, constants, more) {
  let length = log2(p);
  let given = [_given_by(byte) for byte in 0..256];
  // A prime field, a power as the S-box, the sizes, and ones. The first 160 bits are dropped.
  var state = 1 << 78 | length << 62 | t << 50 | 8 << 40 | partial_rounds << 30 | 2^30 - 1;
  for turn in 0..10 {
    state = _shift(state);
  }
  var drawn = [];
  var bits = 0;
  var count = 0;
  for turn in 0..2^20 {
    state = _shift(state);
    let [high, high_count] = given[state >> 8 & 255];
    let [low, low_count] = given[state & 255];
    bits = (bits << high_count | high) << low_count | low;
    count = count + high_count + low_count;
    if count >= length {
      count = count - length;
      if bits >> count < p || len(drawn) >= constants {
        drawn = drawn ++ [bits >> count];
      }
      bits = bits % 2^count;
      if len(drawn) == constants + more {
        return drawn;
      }
    }
  }
}

fn _residue(number) = int(element(0) + number);

fn _dot(a, b) = (sum(j in 0..len(a)) a[j] * b[j]) % field_size();

fn _times(matrix, vector) = [_dot(row, vector) for row in matrix];

fn _transposed(matrix) = [[row[j] for row in matrix] for j in 0..len(matrix[0])];

fn _product(a, b) {
  let columns = _transposed(b);
  return [_times(columns, row) for row in a];
}

fn _power(matrix, exponent) {
  if exponent == 1 {
    return matrix;
  }
  let half = _power(matrix, div(exponent, 2));
  return if exponent % 2 == 0 then _product(half, half) else _product(_product(half, half), matrix);
}

// Partial round k adds constants, takes the first entry x_k to y_k = x_k^power, and applies a matrix. Let m be that
// matrix's first column, and N the matrix with zeros there. Then the round takes s to N (s + constants) + m y_k. So
// each x_k, and the last state, is affine in the first state s and in the earlier y:
//
//   x_k = entering[k] . s + sum over j < k of echo[k - j] y_j + offsets[k],
//   last = passing s + leaving y + last_offsets.
fn _unroll(matrix, added) {
  let [rounds, t] = shape(added);
  let rest = [[0] ++ row[1..t] for row in matrix];
  let columns = _transposed(rest);
  var entering = [[j == 0 for j in 0..t]];
  var spread = [[row[0] for row in matrix]];
  var offsets = [];
  var state = [0 for j in 0..t];
  for k in 0..rounds {
    entering = entering ++ [_times(columns, entering[k])];
    spread = spread ++ [_times(rest, spread[k])];
    offsets = offsets ++ [state[0] + added[k][0]];
    state = _times(rest, [state[j] + added[k][j] for j in 0..t]);
  }
  return {
    entering: entering[0..rounds],
    echo: [0] ++ [spread[k][0] for k in 0..rounds - 1],
    offsets: offsets,
    passing: _power(rest, rounds),
    leaving: _transposed([spread[rounds - 1 - k] for k in 0..rounds]),
    last_offsets: state,
  };
}

fn _rows(list, t) = [list[t * row..t * (row + 1)] for row in 0..div(len(list), t)];

// Poseidon over bn254, with circomlib's numbers of rounds. The matrix is a Cauchy matrix on the generator's next
// 2 t numbers. The paper's script would draw again if that had an invariant subspace, which for these t it has not.
fn poseidon_instance(t) {
  let partial = [56, 57, 56, 60, 60, 63, 64, 63, 60, 66, 60, 65, 70, 60, 64, 68][t - 2];
  let rows = _rows(_grain(field_size(), t, partial, (8 + partial) * t, 2 * t), t);
  let matrix = [[_residue(1 / (x + y)) for y in rows[9 + partial]] for x in rows[8 + partial]];
  return {
    power: 5,
    mixes_first: 0,
    matrix: matrix,
    added: rows[0..4] ++ rows[4 + partial..8 + partial],
    middle: _unroll(matrix, rows[4..4 + partial]),
  };
}

// The partial rounds of Poseidon2 have the matrix of ones plus a diagonal, which the paper leaves open. These are
// Plonky3's diagonals and numbers of rounds.
fn poseidon2_choices() {
  let start = [-2, 1, 2, 1 / 2, 3, 4, -1 / 2, -3, -4];
  fn choice(power, partial, plus, minus) =
    {power: power, partial: partial, diagonal: start ++ [1 / 2^k for k in plus] ++ [-1 / 2^k for k in minus]};
  if field_size() == 2^31 - 2^24 + 1 {
    return [
      choice(3, 20, [8, 3, 24], [8, 3, 4, 24]),
      choice(3, 23, [8, 2, 3, 4, 5, 6, 24], [8, 3, 4, 5, 6, 7, 9, 24]),
    ];
  }
  if field_size() == 2^31 - 2^27 + 1 {
    return [
      choice(7, 13, [8, 2, 3, 27], [8, 4, 27]),
      choice(7, 21, [8, 2, 3, 4, 7, 9, 27], [8, 2, 3, 4, 5, 6, 7, 27]),
    ];
  }
  if field_size() == 2^64 - 2^32 + 1 {
    return [{power: 7, partial: 22, diagonal: diagonal} for diagonal in [
      [-2, 1, 2, 1 / 2, 3, -1 / 2, -3, -4],
      start ++ [1 / 4, -1 / 4, 1 / 8],
      start ++ [1 / 8, 1 / 16, 1 / 32, -1 / 8, -1 / 16, -1 / 32, 1 / 2^32],
    ]];
  }
  return [];
}

// A full round's matrix has a circulant block for each 4 by 4 entries, which is doubled on the diagonal.
fn poseidon2_instance(t) {
  let [choice] = [choice for choice in poseidon2_choices() if len(choice.diagonal) == t];
  let drawn = _grain(field_size(), t, choice.partial, 8 * t + choice.partial, 0);
  let inner = [[_residue(1 + (i == j) * choice.diagonal[i]) for j in 0..t] for i in 0..t];
  let first_only = [[constant] ++ [0 for j in 1..t] for constant in drawn[4 * t..4 * t + choice.partial]];
  return {
    power: choice.power,
    mixes_first: 1,
    matrix: [[[2, 3, 1, 1][(j - i) % 4] * (1 + (div(i, 4) == div(j, 4))) for j in 0..t] for i in 0..t],
    added: _rows(drawn[0..4 * t] ++ drawn[4 * t + choice.partial..len(drawn)], t),
    middle: _unroll(inner, first_only),
  };
}
