// A filtered sum for each of 1,000 private groups.
param n = 1_000_000;

witness amount[n]: u32;
witness shop[n]: 0..1000;
input least: u32;

output takings = [sum(i: n) (shop[i] == s && amount[i] >= least) * amount[i] for s: 1000];
