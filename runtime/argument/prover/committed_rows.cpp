#include "runtime/argument/prover/committed_rows.h"

#include "runtime/argument/commitment/opening.h"
#include "runtime/argument/commitment/opening_weights.h"
#include "runtime/argument/prover/dense_rounds.h"
#include "runtime/argument/prover/encoder.h"
#include "runtime/argument/prover/query_weights.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

// The prover's side of commitment/opening.cpp, which has the protocol. In its letters, an opening is
//
//     u = sum of a_r row_r + rho m + sigma p,   with the claim on <b, u>.
//
// At each level but the last the prover commits to u, opens t columns at the points x_i, and gets a
// coefficient c_i for each. Unlike the verifier it writes b out, as b[j] += sum of c_i X_j(x_i). A sumcheck
// of <b, u> over the next level's row bits gives that level's a, with which both u and b are folded.
namespace spc::argument {
namespace {

using Draw = Conduct::Draw;
using Stage = Conduct::Stage;

/// With zeros up to a power of two.
Table filledUp(const Table& table) {
  if (std::has_single_bit(table.size()))
    return table;
  WritableTable filled(table.field(), table.over(), std::bit_ceil(table.size()));
  filled.slice(0, table.size()).assign(table);
  return filled;
}

/// Runs the sumcheck of <b, u> over the row bits. Returns their coordinates.
Elements sumOverRows(ProvingChannel& channel, const Table& u, const Table& b, unsigned rowBits, Told& claim) {
  const Field& field = channel.field();
  uint64_t all = std::bit_ceil(u.size()) - 1;
  // Rounds bind the highest bits, and the row bits are the lowest, so they are moved to the top.
  std::vector<unsigned> rowsLast = bitPositions(all);
  std::rotate(rowsLast.begin(), rowsLast.begin() + rowBits, rowsLast.end());
  abi::Kernel product = field.kernel(abi::Batch::DotExtension);
  RoundsSetup setup{.field = &field,
                    .firstKernel = product,
                    .laterKernel = product,
                    .constants = field.ops().context,
                    .degrees = std::vector<uint32_t>(rowsLast.size(), rowRound.degree),
                    .mask = all,
                    .isHomogeneous = true};
  DenseRounds rounds(setup,
                     {{arrange({filledUp(u), all}, rowsLast)}, {arrange({filledUp(b), all}, rowsLast)}});

  Elements rowPoint(rowBits);
  for (unsigned bit = rowBits; bit-- > 0;) {
    rounds.say(channel, rowRound, claim);
    rowPoint[bit] = runRound(channel, rowRound, Secrecy::Clear, claim);
    rounds.bind(rowPoint[bit]);
  }
  return rowPoint;
}

/// Says the head's value at a fresh point. Returns the point's powers.
Table answerSample(ProvingChannel& channel, const Table& head) {
  Table weights = powers(channel.challenge(), head.size());
  channel.say(Conduct::Said::Sample, dot(weights, head));
  channel.receive(Secrecy::Clear);
  return weights;
}

} // namespace

// Many short stretches are slow to read in place, and only a short vector is cut so finely.
Table keptRows(const Table& tree, const abi::OpeningPlan& plan) {
  constexpr uint64_t leastSharedBlock = 256;
  uint64_t size = plan.levels[0].rows() * plan.levels[0].columns, block = powerOfTwo(plan.blockBits());
  const std::vector<abi::OpeningPlan::Stretch>& kept = plan.keptBlocks;
  if (kept.empty() || (kept.size() == 1 && kept[0].first == 0 && kept[0].count * block == size))
    return tree.slice(0, size);
  if (block < leastSharedBlock)
    return copyKeptBlocks(plan, tree, block, size);
  std::map<uint64_t, Table> members;
  for (uint64_t filled = 0; const auto& [first, count] : kept) {
    Table stretch = tree.slice(first * block, count * block);
    for (const auto& [start, member] : stretch.members())
      members[filled + start] = member;
    filled += stretch.size();
  }
  return Table::stacked(tree.field(), size, std::move(members));
}

CommittedRows::CommittedRows(const Table& rows, const abi::Level& level, Conduct& conduct,
                             Conduct::Place place, const std::optional<Table>& pad)
    : level_(level), place_(place), rows_(rows) {
  bool isBlinded = level.blinders != 0;
  Table encoded = rows;
  conduct.alter(Stage::Rows, place, encoded);
  Draw blinders = place.tree == Conduct::Place::pad ? Draw::PadBlinders : Draw::Blinders;
  std::vector<Codeword> codewords;
  codewords.push_back(
      encodeWithBlinders(encoded, isBlinded ? &conduct.random(blinders) : nullptr, pad.has_value()));
  if (codewords[0].whole)
    conduct.alter(Stage::Codeword, place, *codewords[0].whole);
  if (isBlinded)
    codewords.push_back(drawMask(conduct));
  if (pad)
    codewords.push_back(encodePad(conduct, *pad));
  trees_.emplace_back(std::move(codewords), isBlinded ? &conduct.random(Draw::Salts) : nullptr,
                      level.digestBytes);
}

CommittedRows::CommittedRows(const Table& rows, const abi::Level& level, const Digest& key)
    : level_(level), rows_(rows) {
  constexpr uint64_t blinderStream = 0, saltStream = 1;
  CipherRandom blinders(key, blinderStream), salts(key, saltStream);
  trees_.emplace_back(std::vector{encodeWithBlinders(rows, &blinders)}, &salts, abi::wholeDigestBytes);
}

void CommittedRows::addMask(Conduct& conduct, Conduct::Place place) {
  place_ = place;
  trees_.emplace_back(std::vector{drawMask(conduct)}, &conduct.random(Draw::Salts), level_.digestBytes);
}

Codeword CommittedRows::encodeWithBlinders(const Table& rows, Random* random, bool hasSpare) {
  WritableTable blinders(rows.field(), rows.over(), level_.blinders * level_.rows());
  uint64_t first = hasSpare && layoutOf(level_).spare == 0 ? 1 : 0,
           count = level_.blinders - (hasSpare ? 1 : 0);
  if (random != nullptr)
    random->fill(blinders.slice(first * level_.rows(), count * level_.rows()));
  blinders_ = blinders;
  return {rows, blinders, level_.rows(), level_.codeBits};
}

Codeword CommittedRows::encodeFurtherRow(const Table& message) const {
  return {message.slice(0, level_.columns), message.slice(level_.columns, level_.blinders), 1,
          level_.codeBits};
}

Codeword CommittedRows::drawMask(Conduct& conduct) {
  mask_ = WritableTable(rows_.field(), Over::Extension, level_.messageLength());
  conduct.random(place_.tree == Conduct::Place::pad ? Draw::PadMask : Draw::Mask).fill(mask_);
  return encodeFurtherRow(mask_);
}

Codeword CommittedRows::encodePad(Conduct& conduct, const Table& pad) {
  WritableTable row(pad.field(), Over::Extension, level_.messageLength());
  row.slice(0, pad.size()).assign(pad);
  conduct.random(Draw::PadBlinders).fill(row.slice(level_.columns, level_.blinders));
  pad_ = row;
  Table encoded = row;
  conduct.alter(Stage::Rows, {Conduct::Place::pad}, encoded);
  return encodeFurtherRow(encoded);
}

WritableTable CommittedRows::combine(Conduct& conduct, const Elements& rowPoint) const {
  Table rows = rows_;
  WritableTable u(rows_.field(), Over::Extension, level_.messageLength(), Contents::Any);
  conduct.alter(Stage::CombinedRows, place_, rows);
  foldRows(u.slice(0, level_.columns), rows, rowPoint);
  foldRows(u.slice(level_.columns, level_.blinders), blinders_, rowPoint);
  return u;
}

Element CommittedRows::weigh(const Table& b, const Table& message) const {
  Element weighed = dot(b, message.slice(0, level_.columns));
  return pad_ ? weighed + message[level_.columns + layoutOf(level_).spare] : weighed;
}

Told CommittedRows::applyMask(ProvingChannel& channel, const WritableTable& u, const Table& b,
                              const Told& value, Secrecy secrecy) const {
  channel.say(Conduct::Said::Mu, weigh(b, mask_));
  Masked masked = receiveMask(channel, value, secrecy);
  addScaled(u, masked.rho, mask_);
  return masked.value;
}

Element CommittedRows::applyPad(ProvingChannel& channel, const WritableTable& u, const WritableTable& b,
                                const Told& masked) const {
  Joined joined = joinPad(channel, masked, [&](const Table& w) {
    channel.say(Conduct::Said::CrossTerm, weigh(b, *pad_) + dot(w, u.slice(0, w.size())));
  });
  addScaled(u, joined.sigma, *pad_);
  WritableTable weighted = b.slice(0, joined.padWeights.size());
  add(weighted, weighted, joined.padWeights);
  return joined.value;
}

std::vector<uint64_t> CommittedRows::sendColumns(ProvingChannel& channel, const abi::Level& level) {
  channel.writer().sendWork(level.grindingBits);
  std::vector<uint64_t> positions = channel.writer().positions(level.queries, level.codeBits);
  if (std::optional<Table>& whole = trees_[0].codewords[0].whole)
    channel.conduct().alter(Stage::OpenedCodeword, place_, *whole);
  for (const ColumnTree& tree : trees_)
    tree.open(channel.writer(), positions);
  trees_.clear();
  return positions;
}

void CommittedRows::open(ProvingChannel& channel, const abi::OpeningPlan& plan, const Elements& point,
                         const Told& value) {
  const Field& field = channel.field();
  Conduct& conduct = channel.conduct();
  WritableTable combined = combine(conduct, {point.begin(), point.begin() + level_.rowBits});
  WritableTable b =
      copyKeptBlocks(plan, equalityTable(field, point, lowMask(point.size()) & ~lowMask(level_.rowBits)),
                     powerOfTwo(plan.blockBits() - level_.rowBits), level_.columns);
  Told claim = level_.blinders != 0 ? applyMask(channel, combined, b, value, Secrecy::Hidden) : value;
  if (pad_)
    claim = applyPad(channel, combined, b, claim);

  Table u = std::move(combined);
  std::unique_ptr<CommittedRows> inner;
  for (size_t index = 0;; ++index) {
    const abi::Level& level = plan.levels[index];
    CommittedRows& current = inner ? *inner : *this;
    conduct.alter(Stage::Combination, current.place_, u);
    Table head = u.slice(0, level.columns);
    if (index + 1 == plan.levels.size()) {
      channel.writer().send(u);
      // A claim that is still hidden leaves a constraint.
      channel.assertZero(channel.subtract(claim, current.weigh(b, u)), Check::InnerProduct,
                         [] { return ""; });
      current.sendColumns(channel, level);
      return;
    }

    const abi::Level& nextLevel = plan.levels[index + 1];
    auto next = std::make_unique<CommittedRows>(head, nextLevel, conduct,
                                                Conduct::Place{.tree = place_.tree, .level = index + 1});
    channel.writer().send(next->rootBytes());
    channel.writer().send(u.slice(level.columns, level.blinders));
    channel.reveal(claim);
    std::optional<Table> sampled =
        nextLevel.isListDecoded() ? std::optional(answerSample(channel, head)) : std::nullopt;
    std::vector<uint64_t> positions = current.sendColumns(channel, level);
    addQueryWeights(b, layoutOf(level).firstEntry, positions, channel.writer().challenges(level.queries));
    if (sampled)
      addScaled(b, channel.challenge(), *sampled);
    claim = dot(b, head);
    Elements rowPoint = sumOverRows(channel, head, b, nextLevel.rowBits, claim);
    WritableTable folded(field, Over::Extension, nextLevel.columns, Contents::Any);
    foldRows(folded, b, rowPoint);
    b = folded;
    u = next->combine(conduct, rowPoint);
    inner = std::move(next);
  }
}

void CommittedRows::openPad(ProvingChannel& channel) {
  Channel::PadClaim claim = channel.mergeConstraints();
  WritableTable combined = combine(channel.conduct(), {});
  applyMask(channel, combined, claim.weights, claim.total, Secrecy::Clear);
  Table u = std::move(combined);
  channel.conduct().alter(Stage::Combination, place_, u);
  channel.writer().send(u);
  sendColumns(channel, level_);
}

} // namespace spc::argument
