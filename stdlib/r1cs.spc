// Rank-1 constraint systems, as `load` gives them from Circom's .r1cs files.

import "internal/arguments.spc";

// A run of a sparse matrix's entries times the wires, in time linear in its length. A table costs as
// much as the next power of two, so a long run that is far short of one is cut at the one before.
circuit _combinations(matrix, first, last, rows, wires) {
  if first == last {
    return [0 for i: rows];
  }
  let [entries, filled] = [last - first, 2^log2(last - first)];
  if filled - entries > max(filled / 4, rows) {
    let head = _combinations(matrix, first, first + filled / 2, rows, wires);
    let tail = _combinations(matrix, first + filled / 2, last, rows, wires);
    vertex combination[i: rows] = head[i] + tail[i];
    return combination;
  }
  let [row, column, coefficient] = [matrix[name][first..last] for name in ["row", "column", "coefficient"]];
  vertex combination[i: rows] = sum(e: entries) (row[e] == i) * coefficient[e] * wires[column[e]];
  return combination;
}

// Wire 0 is 1, and every constraint holds.
circuit assert_r1cs(system, wires) {
  require(field_size() == system.prime, "the system is over the prime ", system.prime,
    ": declare 'field prime(system.prime);'");
  if field_characteristic() != system.prime {
    refuse_wrapping("coefficients modulo " ++ system.prime);
  }
  require(shape(wires) == [system.wires],
    "expected ", system.wires, " wires, found the shape ", shape(wires));
  assert wires[0] == 1, "wire 0 is not 1";
  if system.constraints > 0 {
    let [a, b, c] = [_combinations(matrix, 0, len(matrix.row), system.constraints, wires)
      for matrix in [system.a, system.b, system.c]];
    assert forall(constraint: system.constraints) a[constraint] * b[constraint] == c[constraint],
      "a constraint does not hold";
  }
}

fn public_signal_count(system) = system.public_outputs + system.public_inputs;

// The public outputs and then the public inputs, of a system that has some.
fn public_signals(system, wires) = wires[1..1 + public_signal_count(system)];
