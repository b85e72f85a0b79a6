witness a[4]: i8;
witness k[4]: 0..6;
input t[5]: uint(12);
hint q: u8 = div(t[0], 99);
vertex v[i: 4]: -300..300 = if k[i] < 5 && a[i] != 0 then div(t[k[i]], a[i]) else xor(a[i], q) >> 1;
assert forall(i: 4) abs(v[i]) <= max(t) || !(a == k)[i], "far";
output s = sort(a ++ v) * 2;
output g = [sum(i: 4) (k[i] == c) * a[i] for c: 6];
