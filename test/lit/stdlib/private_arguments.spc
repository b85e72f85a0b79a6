// The library asserts what it needs of private arguments. Version 1 did not, and still proves what it did.

// RUN: spc build %s -o %t
// RUN: echo '{"edges": [[0, 1], [1, 0]], "multiplies": [1], "bytes": [97, 98, 99], "table": [5, 7, 5]}' > %t.json
// RUN: %t run --inputs %t.json | FileCheck %s

// RUN: sed 's/\[0, 1\], \[1/[2, 0], [0/' %t.json > %t.edges.json
// RUN: %exits 1 %t eval --inputs %t.edges.json 2>&1 | FileCheck %s --check-prefix=EDGES
// RUN: sed 's/\[1\]/[1000]/' %t.json > %t.wiring.json
// RUN: %exits 1 %t eval --inputs %t.wiring.json 2>&1 | FileCheck %s --check-prefix=WIRING
// RUN: sed 's/97, 98/96, 354/' %t.json > %t.bytes.json
// RUN: %exits 1 %t eval --inputs %t.bytes.json 2>&1 | FileCheck %s --check-prefix=BYTES

// The cache must not silence the second run.
// RUN: spc run %s --proof-version 1 --inputs %t.edges.json 2>&1 | FileCheck %s --check-prefix=OLD
// RUN: spc run %s --proof-version 1 --inputs %t.edges.json 2>&1 | FileCheck %s --check-prefix=OLD
// OLD-DAG: warning: proof version 1 does not assert that the private edges
// OLD-DAG: warning: proof version 1 does not assert that the private wiring
// OLD-DAG: warning: proof version 1 does not assert that the private bytes
// OLD-DAG: warning: proof version 1 lets a prover split a count
// OLD-DAG: reach = {{\[}}[4, 0], [0, 0]]

import std.gkr;
import std.lookup;
import std.machine;
import std.sha256;

witness edges[2, 2];
witness multiplies[1];
witness bytes[3];
witness table[3];

output reach = walks(edges, 1, 1);
// CHECK: reach = {{\[}}[1, 0], [0, 1]]
// EDGES: [[@LINE-2]]:16: error: assert is false: a value is neither 0 nor 1
output gate = indexed_layer([[2, 3]], [0], [1], multiplies)[0, 0];
// CHECK: gate = 6
// WIRING: [[@LINE-2]]:15: error: assert is false: a value is neither 0 nor 1
output word = sha256_pad(bytes)[0, 0];
// CHECK: word = 1633837952
// BYTES: [[@LINE-2]]:15: error: assert is false: a value is not from 0 to 255
output counts = multiplicities([5, 5, 7], table);
// CHECK: counts = [2, 1, 0]
