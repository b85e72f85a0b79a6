// RUN: %python %S/../Inputs/check.py %s %t
witness x: uint(100);
witness c: bool;
circuit halved(v) {
  hint half: uint(90) = v >> 1;
  assert 2 * half == v;
  return half;
}
fn step(pair, i) = [pair[1], pair[0] + pair[1]];
hint cube: uint(128) = pow(x, 3, 2^127 - 1);
assert cube < 2^127 - 1 && (x^3 - cube) % (2^127 - 1) == 0;
output cube;
output half = if c then halved(x) else 0;
output last = scan(step, [x, 1], 20, uint(110))[20, 1];
