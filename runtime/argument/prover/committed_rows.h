#pragma once

#include "runtime/abi/opening_plan.h"
#include "runtime/argument/prover/column_tree.h"

namespace spc::argument {

/// The prover's side of one level of a commitment. commitment/opening.h has the verifier's.
class CommittedRows {
public:
  /// Commits for one proof, with blinders and a mask row if the level has them.
  CommittedRows(const Table& rows, const abi::Level& level, Conduct& conduct, Conduct::Place place);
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
  Codeword encodeWithBlinders(const Table& rows, Random* random);
  Table drawMask(Conduct& conduct);
  /// u before it is masked.
  WritableTable combine(Conduct& conduct, const Elements& rowPoint) const;
  /// Says <b, mask>, and adds the mask to u.
  Told applyMask(ProvingChannel& channel, const WritableTable& u, const Table& b, const Told& value,
                 Secrecy secrecy) const;
  /// Returns the positions.
  std::vector<uint64_t> sendColumns(ProvingChannel& channel, const abi::Level& level);

  abi::Level level_;
  Conduct::Place place_;
  Table rows_, blinders_;
  WritableTable mask_;
  std::vector<ColumnTree> trees_;
};

} // namespace spc::argument
