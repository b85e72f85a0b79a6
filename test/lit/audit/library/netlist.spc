// RUN: spc audit %s x='[[0, 0], [0, 1], [1, 0], [1, 1]]' | not grep note

import std.bristol;

witness x[4, 2];

output y = run_netlist({input_wires: 2, gates: 6, kind: [0, 1, 2, 3, 4, 5], left: [0, 0, 2, 1, 0, 0],
  right: [1, 1, 2, 1, 0, 0], results: [3, 4, 5, 6, 7]}, x);
