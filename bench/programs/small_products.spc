param n;
param bits;

input a[n]: uint(bits);
input b[n]: uint(bits);

output total = sum(i: n) a[i] * b[i];
