// Proves that the prover has solved a public Sudoku, in which 0 is a blank. It reveals nothing of the
// solution.
//
//   spc run examples/sudoku.spc puzzle=examples/data/sudoku.csv solution=examples/data/sudoku_solution.csv

import std.lookup;

input puzzle[9, 9]: 0..10;
witness solution[9, 9];

assert forall(r: 9, c: 9) (puzzle[r, c] != 0) * (solution[r, c] - puzzle[r, c]) == 0, "a clue is changed";

for k: 9 {
  let row = solution[k];
  let column = [solution[r, k] for r: 9];
  let box = [solution[3 * div(k, 3) + div(j, 3), 3 * (k % 3) + j % 3] for j: 9];
  assert_permutation(row, 1..10);
  assert_permutation(column, 1..10);
  assert_permutation(box, 1..10);
}
