// A running sum, a grouping, a gather and a product tree over one private vector.
param n;

input group[n]: 1000;
input order[n]: n;
witness a[n];

vertex running[i: n] = sum(j: n) (j <= i) * a[j];

output totals = [sum(i: n) (group[i] == g) * running[i] * a[order[i]] for g: 1000];
output product = prod(i: n) (a[i] + 1);
