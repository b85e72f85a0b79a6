// Proves how many salaries of a committed payroll lie in each band, and that none lies outside them.
// It reveals n and those counts. Make the commitment as total.spc shows, and then:
//
//   spc build examples/audit/bands.spc -o bands
//   ./bands prove salary=examples/data/payroll.csv:salary --secret salary=payroll.secret -o bands.proof
//   ./bands verify salary=payroll.commitment bands.proof

param n = 12;
param bands = 5;
param band_width = 25_000;

committed salary[n]: 0..bands * band_width;

output employees = [sum(i: n) (div(salary[i], band_width) == b) for b: bands];
