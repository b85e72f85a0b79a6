// RUN: %python %S/../Inputs/check.py %s %t
witness x[5]: u64;
witness y[5]: sint(100);
witness k[5]: 0..4;
output sorted = sort(y);
output least = min(y);
output product = prod(i: 5) (x[i] + 1);
output picked = [x[k[i]] + [2^200, -3^90, 7, 2^64][k[i]] for i: 5];
output by_key = [sum(i: 5) (k[i] == g) * y[i] for g: 4];
output nibbles = [(y[0] + x[0] >> 4 * i) & 15 for i: 28];
hint totals[i: 5]: sint(103) = y[i] + (if i == 0 then 0 else totals[i - 1]);
assert forall(i: 5) totals[i] == sum(j: 5) (j <= i) * y[j];
output totals;
