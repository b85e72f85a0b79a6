// Quantified Boolean formulas, as in the paper's Lemma 10.3: the clauses are a leaf, and each
// quantifier is a vertex that joins the two halves of the one below.

import std.cnf;

// 1 if the formula is true and 0 if not. It is a record of `variables`, `clauses`, `prefix` and
// `universal`, as `load` gives it.
circuit qbf_truth(formula) {
  var is_universal = [0 for v in 0..formula.variables + 1];
  for k in 0..len(formula.prefix) {
    is_universal[formula.prefix[k]] = formula.universal[k];
  }
  // A quantifier over a variable that no clause has changes nothing.
  let order = used_variables(formula, formula.prefix);
  var inner = formula_leaf(formula, order);
  for bound in 0..len(order) {
    let free = len(order) - 1 - bound;
    fn join(a, b) = if is_universal[order[free]] then a * b else a + b - a * b;
    vertex quantified[x: bit^free] = join(inner[x ++ [0]], inner[x ++ [1]]);
    inner = quantified;
  }
  return inner[[]];
}
