// Oracle 3-satisfiability by the direct protocol of the paper's Section 7: one strong sumcheck on
// F(x, y) = 0, and a weak one to open the witness at each of three points. The formula says that
// the table A has different bits at neighbouring positions, so it colours a path of 2^s nodes.
//
//   spc run examples/ipcp/nexp.spc A='[0, 1, 0, 1]' --protocol ipcp --witnesses direct -O0

import std.bits;

// An element of H stands for `width` bits, which must divide s.
param s = 2;
param width = 2;

field binary(32);
domain H = subfield(width);

require(s % width == 0, "the width ", width, " does not divide s = ", s);
let m = s / width;

witness A[H^m];

// The paper's B, with r = 0. It is 1 where the formula holds.
fn holds(b, answers) = 1 - is_successor(b[0], b[1]) * same_bit(answers[0], answers[1]) *
  same_bit(answers[1], answers[2]) * same_bits(b[1], b[2]);

// The paper's gamma, which turns elements of H into bits.
let rank = reshape(0..2^width, [H]);
fn gamma(beta) = [(rank[h] >> j) & 1 for h in beta, j in 0..width];

challenge x[3 * s];
challenge y[3 * s];

fn monomial(point, exponents) = prod(i in 0..3 * s) (1 + (point[i] - 1) * exponents[i]);

// The paper's f. Its g_1 is zero where the formula holds, and its g_2 where A is a bit.
fn f(betas) {
  let b = [gamma(beta) for beta in betas];
  let answers = [A[beta] for beta in betas];
  let [g_1, g_2] = [1 - holds(b, answers), answers[0] * (1 - answers[0])];
  let alpha = b[0] ++ b[1] ++ b[2];
  return g_1 * monomial(x, alpha) + g_2 * monomial(y, alpha);
}

assert sum(beta_1: H^m, beta_2: H^m, beta_3: H^m) f([beta_1, beta_2, beta_3]) == 0,
  "A is not a table of bits that satisfies the formula";
