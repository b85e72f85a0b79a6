witness x[3, 2]: u8;
circuit step(s, i) {
  hint h[j: 2] = count(s, s[j]);
  vertex v[j: 2]: u16 = s[1 - j] + x[i, j];
  assert h[0] != 0;
  return [v[0] % 7, (v[0] * v[1]) & 255];
}
output last = scan(step, x[0], 3, u8)[3];
for r: 3 {
  hint again[j: 2] = step(x[r], r)[j];
  assert again == if x[r, 0] > 1 then step(x[r], r) else again;
}
