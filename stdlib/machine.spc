// Acceptance by a small-space Turing machine, as in the paper's Lemma 11.9. The transition
// relation is a leaf, which the verifier evaluates at a point. Only the prover builds the graph of
// configurations, and squares it until one edge stands for a whole run.
//
// A machine reads a word over 0..symbols, and has a work tape of `cells` bits, at first zero. Both
// heads start at the left. It is a record of `states`, `symbols`, `cells`, the states `start` and
// `accept`, `rules`, and optionally `steps`, a bound on the run. A rule is the list
//
//   [state, symbol read, bit seen, next state, bit written, input head's move, work head's move]
//
// with moves of -1, 0 or 1. A run accepts as soon as a rule names the state `accept`. It dies where
// no rule applies, or a head has left its tape.

import std.bits;
import std.compare;
import std.linalg;
import "internal/arguments.spc";

fn _check(machine) {
  require(machine.cells >= 1 && machine.symbols >= 1, "a machine needs a cell and a symbol");
  fn is_in(value, low, high) = low <= value && value < high;
  require(is_in(machine.start, 0, machine.states) && is_in(machine.accept, 0, machine.states) &&
    machine.start != machine.accept, "'start' and 'accept' must be two different states");
  let lows = [0, 0, 0, 0, 0, -1, -1];
  let highs = [machine.states, machine.symbols, 2, machine.states, 2, 2, 2];
  for rule in machine.rules {
    require(len(rule) == 7 && prod(k in 0..7) is_in(rule[k], lows[k], highs[k]) && rule[0] != machine.accept,
      "the rule ", rule, " is not [state, symbol, bit, state, bit, move, move], or leaves 'accept'");
  }
  whole_numbers(machine.rules);
}

// Two rules with one effect would count as two edges, so each is kept once.
fn _distinct(machine) {
  let rules = [if rule[3] == machine.accept then rule[0..4] ++ [0, 0, 0] else rule for rule in machine.rules];
  return [rules[i] for i in 0..len(rules) if prod(j in 0..i) (rules[i] != rules[j])];
}

fn _is_deterministic(rules) = prod(i in 0..len(rules), j in 0..i) (rules[i][0..3] != rules[j][0..3]);

fn _moves(from, to, move) = if move == 0 then same_bits(from, to)
  else if move == 1 then is_successor(from, to) else is_successor(to, from);

// Whether the rule takes configuration u to v, if its symbol is under the input head.
fn _applies(machine, rule, u, v, is_final) {
  let [state, symbol, seen, next, written, input_move, work_move] = rule;
  fn at(cell) = spells(u.cell, cell) * same_bit(u.tape[cell], seen);
  if next == machine.accept {
    return spells(u.state, state) * is_final * sum(cell in 0..machine.cells) at(cell);
  }
  fn rewritten(cell) = [if k == cell then written else u.tape[k] for k in 0..machine.cells];
  return spells(u.state, state) * spells(v.state, next) * _moves(u.head, v.head, input_move) *
    _moves(u.cell, v.cell, work_move) *
    sum(cell in 0..machine.cells) at(cell) * same_bits(rewritten(cell), v.tape);
}

// If no row has two ones, the plain matrix product gives the walks, and is far cheaper.
circuit _walks(edges, squarings, is_deterministic) {
  let nodes = dimensions(edges)[0];
  if is_deterministic {
    return matrix_power(edges, 2^squarings);
  }
  var reach = edges;
  for round in 0..squarings {
    vertex doubled[u: nodes, v: nodes] = 1 - prod(w: nodes) (1 - reach[u, w] * reach[w, v]);
    reach = doubled;
  }
  return reach;
}

// No row of bits has two ones: the second would have exactly one before it, in any field. The sum of
// a whole row would not do, as it counts only up to the characteristic.
circuit _assert_deterministic(edges) {
  let n = len(edges);
  let plain = reshape(edges, [n, n]);
  vertex before[u: n, v: n] = sum(w: n) (w < v) * plain[u, w];
  assert forall(u: n, v: n) plain[u, v] * before[u, v] == 0, "two edges leave one node";
}

// For a 0/1 matrix: 1 where a walk of exactly 2^squarings edges leads from u to v. `is_deterministic`
// says that no row has two ones. Asserts both of private edges.
circuit walks(edges, squarings, is_deterministic) {
  let reach = _walks(edges, squarings, is_deterministic);
  if shape(edges) != [len(edges), len(edges)] {
    refuse_argument("the edges of a graph must be a square matrix");
  }
  if squarings < 0 {
    refuse_argument("there cannot be " ++ squarings ++ " squarings");
  }
  rely_on_range(edges, 2, "an edge", "edges_are_asserted", assert_bits);
  if is_deterministic && squarings > 0 {
    if len(edges) > 1 && provenance(edges) == "private" && proof_version_has("edges_are_asserted") {
      _assert_deterministic(edges);
    }
    // This rests on the edges being bits, so it must not be known while that is still to be settled.
    fn vouch() = record_between(reach, 0, 2);
    at_end(vouch);
  }
  return reach;
}

// How a configuration lies on `width` bits, for an input tape of this length. Every accepting run ends
// in the configuration `final`, and stays there.
fn _configurations(machine, length) {
  let head_bits = log2(length);
  let state_end = head_bits + log2(machine.states);
  let cell_end = state_end + log2(machine.cells);
  let width = cell_end + machine.cells;
  fn parts(x) = {head: x[0..head_bits], state: x[head_bits..state_end], cell: x[state_end..cell_end],
    tape: x[cell_end..width]};
  return {head_bits: head_bits, width: width, parts: parts, first: machine.start << head_bits,
    final: machine.accept << head_bits,
    squarings: if has(machine, "steps") then min(log2(machine.steps), width) else width};
}

// 1 if some run accepts the word, and 0 if none does. With `steps`, only runs of at most that many,
// rounded up to a power of two, count. Asserts that the word is over the alphabet.
circuit accepts(machine, word) {
  _check(machine);
  let rules = _distinct(machine);
  let space = _configurations(machine, len(word));
  let [head_bits, width, parts] = [space.head_bits, space.width, space.parts];
  let [first, final] = [space.first, space.final];

  let alphabet = [element(symbol) for symbol in 0..machine.symbols];
  assert forall(i: len(word)) prod(letter in alphabet) (word[i] - letter) == 0,
    "a symbol is not in the alphabet";
  check_elements(word);
  fn is_symbol(value, s) = prod(other in 0..machine.symbols)
    (if other == s then 1 else (value - alphabet[other]) / (alphabet[s] - alphabet[other]));

  var reads = [];
  var moves = [];
  for s in 0..machine.symbols {
    vertex is_there[i: 2^head_bits] = (i < len(word)) * is_symbol(word[i % len(word)], s);
    leaf transition[u: bit^width, v: bit^width] = sum(rule in [rule for rule in rules if rule[1] == s])
      _applies(machine, rule, parts(u), parts(v), spells(v, final));
    reads = reads ++ [reshape(is_there, [bit^head_bits])];
    moves = moves ++ [transition];
  }
  vertex step[u: bit^width, v: bit^width] = spells(u, final) * spells(v, final) +
    sum(s in 0..machine.symbols) reads[s][parts(u).head] * moves[s][u, v];

  // Once the word is over the alphabet, the steps are a graph of the kind that the rules are.
  let reach = _walks(step, space.squarings, _is_deterministic(rules));
  record_between(reach, 0, 2);
  return reach[spelling(first, width), spelling(final, width)];
}

// What `accepts` would give for every word of `length` symbols at once, as a table over
// bit^(length * symbol_bits). The bits of the word's i-th symbol start at i * symbol_bits, lowest first.
// The symbol 2^symbol_bits follows the word, to mark its end.
circuit accepted_words(machine, length, symbol_bits) {
  _check(machine);
  let end = 2^symbol_bits;
  require(length >= 1 && symbol_bits >= 1 && machine.symbols == end + 1, "a word needs a symbol, and ",
    "symbols of ", symbol_bits, " bits need a machine of ", end + 1, " symbols, the last for the end");
  let rules = _distinct(machine);
  let space = _configurations(machine, length + 1);
  let [parts, final] = [space.parts, space.final];
  let [words, nodes] = [bit^(length * symbol_bits), bit^space.width];

  fn reads(word, head, symbol) = if symbol == end then spells(head, length)
    else sum(i in 0..length) spells(head, i) * spells(word[i * symbol_bits..(i + 1) * symbol_bits], symbol);
  leaf step[word: words, u: nodes, v: nodes] = spells(u, final) * spells(v, final) + sum(rule in rules)
    reads(word, parts(u).head, rule[1]) * _applies(machine, rule, parts(u), parts(v), spells(v, final));

  var reach = step;
  for round in 0..space.squarings {
    vertex doubled[word: words, u: nodes, v: nodes] = if _is_deterministic(rules)
      then sum(w: nodes) reach[word, u, w] * reach[word, w, v]
      else 1 - prod(w: nodes) (1 - reach[word, u, w] * reach[word, w, v]);
    reach = doubled;
  }
  vertex accepted[word: words] = reach[word, spelling(space.first, space.width), spelling(final, space.width)];
  record_between(accepted, 0, 2);
  return accepted;
}
