// A chain of MiMC rounds on a private seed.
param n = 1_000_000;

witness seed;
fn step(x, i) = (x + i * i + 7)^7;

output result = scan(step, seed, n)[n];
