// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness k[4]: 0..10;
witness d[4]: u8;
input t[5]: u8;
output share = [if d[i] != 0 then div(100, d[i]) else 0 for i: 4];
output picked = [if k[i] < 5 then t[k[i]] else 0 for i: 4];
output guarded = [k[i] < 5 && t[k[i]] > 20 for i: 4];
