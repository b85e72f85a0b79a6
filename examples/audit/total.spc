// Proves the total of a payroll to which the employer has published a commitment, with each salary
// from 0 to below 2^32. It reveals n and the total. bands.spc proves a second statistic against the
// same commitment, so an auditor knows that both are about one payroll.
//
//   spc build examples/audit/total.spc -o total
//   ./total commit salary=examples/data/payroll.csv:salary -o payroll
//   ./total prove salary=examples/data/payroll.csv:salary --secret salary=payroll.secret -o total.proof
//   ./total verify salary=payroll.commitment total.proof

param n = 12;

committed salary[n]: u32;

output total = sum(i: n) salary[i];
