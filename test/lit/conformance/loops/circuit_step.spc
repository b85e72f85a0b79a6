// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness fed[9];
circuit step(state, i) {
  vertex total = state[0] + state[1] + fed[i];
  return [state[1], total^2];
}
output last = scan(step, [0, 1], 9)[9];
