// Limbs that suit 32 values would overshoot this field, and so would any for a bound above half of it.

// RUN: %python -c 'print(0, 99999999, *range(5, 90000000, 3000000), sep=",")' > %t.csv
// RUN: spc build %s -o %t
// RUN: %t run v=%t.csv large=2130706431 | FileCheck %s
// CHECK: last = 87000005
// RUN: %exits 1 %t eval v=%t.csv large=2130706432 2>&1 | FileCheck %s --check-prefix=LARGE
// RUN: sed -i s/99999999/100000000/ %t.csv
// RUN: %exits 1 %t eval v=%t.csv large=0 2>&1 | FileCheck %s --check-prefix=OVER

import std.lookup;

field koalabear;

witness v[32];
witness large;

assert_below(v, 10^8);
// OVER: [[@LINE-1]]:1: error: assert is false: a value is not from 0 to 99999999
assert_below(large, field_size() - 1);
// LARGE: [[@LINE-1]]:1: error: assert is false: a value is not from 0 to 2130706431

output last = v[31];
