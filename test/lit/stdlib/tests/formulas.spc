// RUN: spc test %s

import std.bits;
import std.cnf;
import std.oracle_sat;
import std.qbf;

// x1 and x2 differ.
let differ = {variables: 2, clauses: [[1, 2], [-1, -2]]};

test "predicates on bits" {
  for a in 0..4, b in 0..4 {
    let [x, y] = [spelling(a, 2), spelling(b, 2)];
    assert same_bits(x, y) == (a == b);
    assert spells(x, b) == (a == b);
    assert is_successor(x, y) == (b == a + 1);
    assert is_cyclic_successor(x, y) == (b == (a + 1) % 4);
  }
}

test "models" {
  assert count_models(differ) == 2;
  witness model[2] = [1, 0];
  assert_model(differ, model);
  for other in [[1, 1], [0, 0], [2, 0]] {
    witness wrong[2] = other;
    refute { assert_model(differ, wrong); }
  }
}

test "the order of quantifiers matters" {
  fn quantified(universal) = {variables: 2, clauses: differ.clauses, prefix: [1, 2], universal: universal};
  assert qbf_truth(quantified([1, 0])) == 1;
  assert qbf_truth(quantified([0, 1])) == 0;
}

test "an oracle satisfies a formula everywhere" {
  fn never_both(z, b, answers) = 1 - (1 - b[0][0]) * b[1][0] * answers[0] * answers[1];
  witness oracle[2] = [0, 1];
  assert_oracle_satisfies(oracle, bit, 0, never_both);
  for other in [[1, 1], [0, 2]] {
    witness wrong[2] = other;
    refute { assert_oracle_satisfies(wrong, bit, 0, never_both); }
  }
}
