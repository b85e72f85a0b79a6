// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
// The range is short, though its ends lie beyond the field's size.
field babybear;
witness year: 3_000_000_000..3_000_000_100;
output since = year - 3_000_000_000;
