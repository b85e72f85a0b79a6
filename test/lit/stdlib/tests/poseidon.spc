// RUN: spc test %s

import std.poseidon;

field bn254;

// What circomlibjs 0.1.7 gives for 1, 2, ..., n, for n from 1 to 5.
let expected = [
  18586133768512220936620570745912940619677854269274689475585506675881198879027,
  7853200120776062878684798364095072458815029376092732009249414926327459813530,
  6542985608222806190361240322586112750744169038454362455181422643027100751666,
  18821383157269793795438455681495246036402687001665670618754263018637548127333,
  6183221330272524995739186171720101788151706631170188140075976616310159254464,
];

test "a few inputs give circomlib's values" {
  for n in 1..6 {
    witness inputs[n] = 1..n + 1;
    assert poseidon(inputs) == expected[n - 1];
  }
}

test "and so do the most" {
  assert poseidon(1..17) == 9989051620750914585850546081941653841776809718687451684622678807385399211877;
}

test "a batch hashes each row, of any kind of number" {
  witness rows[3, 2]: u8 = [[2, 1], [1, 2], [0, 0]];
  let digests = [poseidon(rows[b]) for b: 3];
  assert digests[1] == expected[1];
  assert digests[0] == poseidon([rows[0, 0], 1]);
  refute { assert digests[0] == digests[1]; }
}
