// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness k: u8;
input t[5]: u8;
output picked = t[k];
