#pragma once

#include <array>
#include <cstdint>
#include <string_view>

// Every way in which a proof version differs from the one before it.
//
// A stored proof fits one circuit and one protocol, so a release may never change what an earlier version
// compiles to. A change that would is a *decision*: it gets a name here, and the one place that it affects
// asks `ProofVersion::has`. Nothing else may compare version numbers.
namespace spc::abi {

constexpr uint32_t firstProofVersion = 1, latestProofVersion = 2;

struct Decision {
  std::string_view name;
  /// The first version that has it.
  uint32_t since = 0;
  /// Empty if the earlier versions are merely different. Otherwise what they get wrong in a program that
  /// asks, as it follows "proof version 1 ". A build then leaves them out, unless --proof-version names one.
  std::string_view lack;
};

namespace decisions {

// The elaborator.

/// `count` and `find` copy a slice that starts at 0 into a hint, as they do any other view. Without it they
/// go through the slice for each element that they look for.
inline constexpr Decision searchedSlices{.name = "searched_slices", .since = 2};
/// A hint keeps the check of an expression that folds away, even if only that check needs some table.
inline constexpr Decision checksKeepTheirTables{.name = "checks_keep_their_tables", .since = 2};
/// A hint that reads few entries of a large leaf computes them from its formula.
inline constexpr Decision hintsComputeLeaves{.name = "hints_compute_leaves", .since = 2};
/// A list of any length can be read like a table.
inline constexpr Decision longLists{.name = "long_lists",
                                    .since = 2,
                                    .lack = "cannot read a list of more than 1024 expressions like a table"};
/// A long expression that many tables use gets a vertex of its own.
inline constexpr Decision namedParts{.name = "named_parts", .since = 2};
/// Asked when that has saved the compiler very much.
inline constexpr Decision muchReusedExpressions{
    .name = "much_reused_expressions",
    .since = 2,
    .lack = "takes too long to compile a program that reuses long expressions this often"};
/// Tables can have types, and an assert can state any condition.
inline constexpr Decision typedIntegers{
    .name = "typed_integers", .since = 2, .lack = "has no typed integers"};
/// A batch of circuits, and a scan, each make one set of tables.
inline constexpr Decision batches{
    .name = "batches", .since = 2, .lack = "has no batched circuits and no scans"};

// The passes.

/// A long list of expressions that a variable indexes becomes a tree of vertices.
inline constexpr Decision tabulatedLists{.name = "tabulated_lists", .since = 2};
/// A committed table that no output or assert reaches is an error.
inline constexpr Decision openedCommitments{.name = "opened_commitments",
                                            .since = 2,
                                            .lack = "accepts a proof against a commitment that it never "
                                                    "opens, as no output or assert depends on its table"};
/// Domain axes that are only indexed together become one, and are padded once.
inline constexpr Decision fusedAxes{.name = "fused_axes", .since = 2};

// The planner.

/// The extension is chosen from the protocol's real sequence of rounds. Version 1 went by a list of cases
/// that can overstate the level, and a build leaves it out where its true level falls short.
inline constexpr Decision countsRoundsInSequence{.name = "counts_rounds_in_sequence", .since = 2};
/// An opening leaves out the padding, carries the pad in the witness tree, has short digests, counts its
/// queries as distinct, and may favour size.
inline constexpr Decision compactOpenings{.name = "compact_openings", .since = 2};
/// Tables over a binary field are committed with the additive code.
inline constexpr Decision additiveCode{
    .name = "additive_code", .since = 2, .lack = "cannot commit to a table over a binary field"};
/// Independent steps share a sumcheck, outputs and asserts a point, and hidden products one proof.
inline constexpr Decision sharedSteps{.name = "shared_steps", .since = 2};
/// Private tables over a small binary field are packed into the words of a larger one, in which the whole
/// argument then runs.
inline constexpr Decision packedWords{
    .name = "packed_words", .since = 2, .lack = "cannot commit to a table over a small binary field"};
/// A program over binary(1) runs in those words too if it has nothing private, unless it names an extension.
inline constexpr Decision publicBitsInWords{.name = "public_bits_in_words", .since = 2};
/// The interactive PCP's digest leaves out the numbers of generated functions, which follow the schedule.
inline constexpr Decision hashesNoFunctionNumbers{.name = "hashes_no_function_numbers", .since = 2};
/// The interactive PCP's hello hashes the public inputs, and not every table that follows from them.
inline constexpr Decision greetsWithInputs{.name = "greets_with_inputs", .since = 2};

/// The standard library asks for these by name, with `proof_version_has("NAME")`.
inline constexpr std::array library = {
    Decision{.name = "numbers_fit_the_field",
             .since = 2,
             .lack = "lets a bound, a width or a constant of a library circuit wrap around the field"},
    Decision{.name = "arguments_are_well_formed",
             .since = 2,
             .lack = "misreads an ill-formed constant, count or shape that a library circuit is given"},
    Decision{.name = "edges_are_asserted",
             .since = 2,
             .lack =
                 "does not assert that the private edges of 'walks' are a graph of the kind that it needs"},
    Decision{.name = "wiring_is_asserted",
             .since = 2,
             .lack = "does not assert that the private wiring of a layer of std.gkr holds bits"},
    Decision{.name = "bytes_are_asserted",
             .since = 2,
             .lack = "does not assert that the private bytes of 'sha256_pad' are bytes"},
    Decision{.name = "library_checks_are_typed", .since = 2},
    Decision{.name = "netlists_run_in_words", .since = 2},
    Decision{.name = "repeats_are_not_counted",
             .since = 2,
             .lack = "lets a prover split a count of 'multiplicities' among the repeats of its table"},
};

} // namespace decisions
} // namespace spc::abi
