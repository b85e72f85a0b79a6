field bn254;

param n;

witness a[n];

output total = sum(i: n) a[i]^2;
