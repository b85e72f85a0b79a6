// RUN: spc audit %s x='[[5, -3, 5]]' at='[1, 0]' | not grep note

import std.compare;
import std.lookup;
import std.nn;

witness x[1, 3]: i8;
witness at[2]: u8;

assert_bits(at);
output zero = is_zero(x);
output less = is_less(x, 0, 8);
output halves = divide(at, 2, 3);
output found = look_up(x[0], at);
output active = rescaled_relu(x, 1, 8);
output label = argmax(x, 8);
