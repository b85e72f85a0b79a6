// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

vertex v[i: 4] = v[i] + 1;
// CHECK: :[[@LINE-1]]:18: error: 'v' is used in its own declaration
// CHECK: help: a circuit has no cycles; for a recurrence, use 'scan'
output v;
