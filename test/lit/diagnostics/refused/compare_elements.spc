// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

input a[4];
vertex v = sum(i: 4) (a[i] < 3);
// CHECK: :[[@LINE-1]]:23: error: expected an integer as a side of a comparison, found a field element
// CHECK: help: give the table a type
output v;
