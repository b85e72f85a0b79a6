// A payroll as it is written without types.
import std.compare;

param n = 1_000_000;

witness salary[n];
assert_unsigned(salary, 32);

output total = sum(i: n) salary[i];
