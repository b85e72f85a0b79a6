// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
// A hint reads one entry of a leaf that is far too large to tabulate.
input s;
leaf p[x: bit^40] = x[0] * s + x[39];
hint h = p[[1 for k in 0..40]];
assert h == s + 1;
output h;
