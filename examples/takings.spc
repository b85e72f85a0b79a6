// Proves each shop's takings from n private sales, counting only those of a public least amount. It
// reveals n and the takings, and neither a sale's amount nor its shop.
//
//   spc run examples/takings.spc amount=examples/data/sales.csv:amount shop=examples/data/sales.csv:shop least=100 -D shops=3

param n = 8;
param shops = 1000;

witness amount[n]: u32;
witness shop[n]: 0..shops;
input least: u32;

output takings = [sum(i: n) (shop[i] == s && amount[i] >= least) * amount[i] for s: shops];
