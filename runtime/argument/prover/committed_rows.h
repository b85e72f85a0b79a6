#pragma once

#include "runtime/abi/opening_plan.h"
#include "runtime/argument/commitment/code.h"
#include "runtime/argument/prover/column_tree.h"

namespace spc::argument {

/// The prover's side of one level of a commitment. commitment/opening.h has the verifier's.
class CommittedRows {
public:
  /// Commits for one proof, with blinders and a mask row if the level has them, and with a row for the pad if
  /// that is given.
  CommittedRows(const Table& rows, const abi::Level& level, Conduct& conduct, Conduct::Place place,
                const std::optional<Table>& pad = std::nullopt);
  /// Commits as a published commitment does: with no mask, and with all randomness from the key.
  CommittedRows(const Table& rows, const abi::Level& level, const Digest& key);

  /// Gives a published commitment a fresh mask row, in a second tree.
  void addMask(Conduct& conduct, Conduct::Place place);
  /// Of the tree that was made last.
  const Digest& root() const { return trees_.back().root(); }
  ByteSpan rootBytes() const { return trees_.back().rootBytes(); }

  /// Proves the value that the walk left for the extension at `point`.
  void open(ProvingChannel& channel, const abi::OpeningPlan& plan, const Elements& point, const Told& value);
  /// Proves the constraints that the channel has collected, if these rows are the pad.
  void openPad(ProvingChannel& channel);

private:
  RowLayout layoutOf(const abi::Level& level) const {
    return Code::of(rows_.field()).layout(level.columns, level.blinders);
  }
  /// A spare stays zero.
  Codeword encodeWithBlinders(const Table& rows, Random* random, bool hasSpare = false);
  Codeword encodeFurtherRow(const Table& message) const;
  Codeword drawMask(Conduct& conduct);
  Codeword encodePad(Conduct& conduct, const Table& pad);

  /// u before the further rows are added.
  WritableTable combine(Conduct& conduct, const Elements& rowPoint) const;
  /// <b, message>, in which a spare has the weight 1.
  Element weigh(const Table& b, const Table& message) const;
  /// Says <b, mask>, and adds the mask to u.
  Told applyMask(ProvingChannel& channel, const WritableTable& u, const Table& b, const Told& value,
                 Secrecy secrecy) const;
  /// Says the cross term, and adds the pad to u and its weights to b.
  Element applyPad(ProvingChannel& channel, const WritableTable& u, const WritableTable& b,
                   const Told& masked) const;
  /// Returns the positions.
  std::vector<uint64_t> sendColumns(ProvingChannel& channel, const abi::Level& level);

  abi::Level level_;
  Conduct::Place place_;
  Table rows_, blinders_;
  /// The further rows, with their blinders.
  WritableTable mask_;
  std::optional<WritableTable> pad_;
  std::vector<ColumnTree> trees_;
};

/// The vector that the plan's first level commits to: the blocks of the tree that it keeps.
Table keptRows(const Table& tree, const abi::OpeningPlan& plan);

} // namespace spc::argument
