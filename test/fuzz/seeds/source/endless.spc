// Throws from more than 64 MiB of stack under the sanitizers.
fn f(n) = [[[[1 + (2 * (3 - f(n + 1)))]]]];
output v = f(0);
