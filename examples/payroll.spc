// Proves the total of n private salaries. Each is proved to be from 0 to below 2^32, so the total can
// neither wrap nor hide a negative entry. It reveals n and the total, and nothing else.
//
//   spc run examples/payroll.spc salary=examples/data/payroll.csv:salary

param n = 12;

witness salary[n]: u32;

output total = sum(i: n) salary[i];
