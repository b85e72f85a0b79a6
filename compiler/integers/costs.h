#pragma once

// What the choices of the lowering cost the prover, in units of one committed entry. They decide what is
// proved, so they are fixed with the proof version, and are used only in exactly rounded arithmetic.
namespace spc::integers::costs {

/// Committing a bit, and the sumcheck that shows it to be one.
constexpr double bit = 1.5;
/// One key of a balance.
constexpr double key = 1.5;
/// An entry of a table in which keys are looked up: its count, and its own key.
constexpr double tableEntry = 1 + key;
/// One term of a sum over a table.
constexpr double term = 0.25;
/// What one more tally adds to the proof and to the verifier, however short it is.
constexpr double tally = 256;
/// Counting one tally goes over the whole table, at this much for each entry.
constexpr double counting = 1.0 / 64;

} // namespace spc::integers::costs
