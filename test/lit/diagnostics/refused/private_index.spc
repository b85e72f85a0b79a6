// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

input a[4];
witness w[4];
vertex v = sum(i: 4) a[w[i]];
// CHECK: :[[@LINE-1]]:24: error: expected an integer as an index, found a field element
// CHECK: help: give the table a type
output v;
