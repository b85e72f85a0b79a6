// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness start: u8;
fn step(x, i) = if x % 2 == 0 then div(x, 2) else 3 * x + 1;
output states = scan(step, start, 20, u8);
