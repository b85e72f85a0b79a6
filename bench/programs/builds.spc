// Long unrolled expressions and wide hints, of `n` parts each: the shapes that are slow to compile.
import std.compare;
param n = 1000;
param form = "list";
witness a[n];
var x = a[0];

if form == "list" { output y = [a[i] * a[i] for i in 0..n]; }
if form == "chain" {
  for i in 0..n { x = x * x + i; }
  output x;
}
if form == "sum" {
  for i in 0..n { x = x + a[i] * a[(7 * i) % n]; }
  output x;
}
if form == "reused" {
  for i in 0..n { x = x + is_equal(x, i); }
  output x;
}
if form == "rounds" {
  var s = [a[j] for j in 0..12];
  for r in 0..n {
    s = [(s[j] + r + j)^7 for j in 0..12];
    s = [sum(j in 0..12) (2 + (i * j + i) % 13) * s[j] for i in 0..12];
  }
  output h = s[0];
}
if form == "reused_table" {
  var t = [a[j] for j: 8];
  for i in 0..n {
    let same = is_equal(t, i);
    t = [t[j] + same[j] for j: 8];
  }
  output t;
}
if form == "matrix" { output y = [[a[i] * a[j] + j for j in 0..30] for i in 0..div(n, 30)]; }
if form == "running_list" || form == "hint_list" {
  var sums = [];
  for i in 0..n {
    x = x + a[i] * a[i];
    sums = sums ++ [x];
  }
  if form == "running_list" { output sums; }
  else {
    hint h[i: n] = sums[i];
    assert h[n - 1] == x;
    output last = h[n - 1];
  }
}
if form == "hint_chain" {
  fn walk(start) {
    var v = int(start) % 1000003;
    for i in 0..n { v = (if v % 2 == 0 then div(v, 2) else 3 * v + i) % 1000003; }
    return v;
  }
  hint h[i: n] = walk(a[i]);
  output h;
}
if form == "hint_wide" {
  fn walk(start) {
    var v = int(start);
    for i in 0..n { v = ((v * v + i) << (i % 40)) % (2^2000 + 297); }
    return v;
  }
  hint h[i: 4] = walk(a[i]);
  output h;
}
