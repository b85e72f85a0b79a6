// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness amount[40]: u32;
witness shop[40]: 0..6;
input least: u32;
witness rates[6, 2]: u8;
output takings = [sum(i: 40) (shop[i] == s && amount[i] >= least) * amount[i] for s: 6];
output weighted = sum(i: 40) rates[shop[i], 1] * amount[i];
