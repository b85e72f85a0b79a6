#include "runtime/argument/prover/committed_rows.h"

#include "runtime/argument/commitment/code.h"
#include "runtime/argument/commitment/opening.h"
#include "runtime/argument/prover/dense_rounds.h"
#include "runtime/argument/prover/encoder.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

// The prover's side of commitment/opening.cpp, which has the protocol. In its letters, an opening is
//
//     u = sum of a_r row_r + rho m,   with the claim on <b, u>.
//
// At each level but the last the prover commits to u, opens t columns at the points x_i, and gets a
// coefficient c_i for each. Unlike the verifier it writes b out, as b[j] += sum of c_i x_i^j. A sumcheck of
// <b, u> over the next level's row bits gives that level's a, with which both u and b are folded.
namespace spc::argument {
namespace {

using Draw = Conduct::Draw;
using Stage = Conduct::Stage;

/// b[j] += sum over i of coefficients[i] * points[i]^j, as a product of two small matrices.
void addPowers(const WritableTable& b, const Table& points, const Table& coefficients) {
  const Field& field = b.field();
  // With j = block * width + k, points[i]^j is stride[i]^block times points[i]^k.
  constexpr uint64_t mostWidth = 64, blocksPerTask = 32;
  uint64_t width = std::min(b.size(), mostWidth), count = points.size();
  Table powers = powersOf(points, width), stride = raised(points, width);
  WritableTable byPoint(field, Over::Base, powers.size());
  std::vector<int64_t> transposed(powers.size());
  for (uint64_t i = 0; i < transposed.size(); ++i)
    transposed[i] = static_cast<int64_t>(i % width * count + i / width);
  gather(byPoint, transposed, powers);
  parallelFor(b.size() / width, blocksPerTask, [&](uint64_t begin, uint64_t end) {
    WritableTable scaled(field, Over::Extension, count);
    multiply(scaled, coefficients, raised(stride, begin));
    for (uint64_t block = begin; block < end; ++block) {
      field.run(abi::Batch::ScaleMixed, b.stream(block * width),
                {scaled.stream(0, 1), byPoint.stream(0, static_cast<int64_t>(width))}, width, count, true);
      multiply(scaled, scaled, stride);
    }
  });
}

/// Runs the sumcheck of <b, u> over the row bits. Returns their coordinates.
Elements sumOverRows(ProvingChannel& channel, const Table& u, const Table& b, unsigned rowBits, Told& claim) {
  const Field& field = channel.field();
  uint64_t all = u.size() - 1;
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
  DenseRounds rounds(setup, {{arrange({u, all}, rowsLast)}, {arrange({b, all}, rowsLast)}});

  Elements rowPoint(rowBits);
  for (unsigned bit = rowBits; bit-- > 0;) {
    rounds.say(channel, rowRound, claim);
    rowPoint[bit] = runRound(channel, rowRound, Secrecy::Clear, claim);
    rounds.bind(rowPoint[bit]);
  }
  return rowPoint;
}

/// The sum over r of eq(rowPoint, r) times row r. Unless there is one row, the size is a power of two.
Table foldRows(const Table& interleaved, const Elements& rowPoint) {
  uint64_t allBits = std::bit_ceil(interleaved.size()) - 1;
  return contract({interleaved, allBits}, lowMask(rowPoint.size()), rowPoint).table;
}

} // namespace

CommittedRows::CommittedRows(const Table& rows, const abi::Level& level, Conduct& conduct,
                             Conduct::Place place)
    : level_(level), place_(place), rows_(rows) {
  bool isBlinded = level.blinders != 0;
  Table encoded = rows;
  conduct.alter(Stage::Rows, place, encoded);
  Draw blinders = place.tree == Conduct::Place::pad ? Draw::PadBlinders : Draw::Blinders;
  Codeword codeword = encodeWithBlinders(encoded, isBlinded ? &conduct.random(blinders) : nullptr);
  if (codeword.whole)
    conduct.alter(Stage::Codeword, place, *codeword.whole);
  std::vector<Codeword> codewords = {std::move(codeword)};
  if (isBlinded)
    codewords.emplace_back(drawMask(conduct));
  trees_.emplace_back(std::move(codewords), isBlinded ? &conduct.random(Draw::Salts) : nullptr,
                      level.digestBytes);
}

CommittedRows::CommittedRows(const Table& rows, const abi::Level& level, const Digest& key)
    : level_(level), rows_(rows) {
  constexpr uint64_t blinderStream = 0, saltStream = 1;
  CipherRandom blinders(key, blinderStream), salts(key, saltStream);
  trees_.emplace_back(std::vector{encodeWithBlinders(rows, &blinders)}, &salts, sizeof(Digest));
}

void CommittedRows::addMask(Conduct& conduct, Conduct::Place place) {
  place_ = place;
  trees_.emplace_back(std::vector{Codeword(drawMask(conduct))}, &conduct.random(Draw::Salts),
                      level_.digestBytes);
}

Codeword CommittedRows::encodeWithBlinders(const Table& rows, Random* random) {
  // Zeros follow the blinders up to a power of two, which foldRows needs.
  WritableTable padded(rows.field(), rows.over(), std::bit_ceil(level_.blinders) * level_.rows());
  WritableTable blinders = padded.slice(0, level_.blinders * level_.rows());
  if (random != nullptr)
    random->fill(blinders);
  blinders_ = padded;
  return {rows, blinders, level_.rows(), level_.codeBits};
}

Table CommittedRows::drawMask(Conduct& conduct) {
  mask_ = WritableTable(rows_.field(), Over::Extension, level_.messageLength());
  conduct.random(place_.tree == Conduct::Place::pad ? Draw::PadMask : Draw::Mask).fill(mask_);
  return encodeRows(mask_.slice(0, level_.columns), mask_.slice(level_.columns, level_.blinders), 1,
                    level_.codeBits);
}

WritableTable CommittedRows::combine(Conduct& conduct, const Elements& rowPoint) const {
  Table rows = rows_;
  WritableTable u(rows_.field(), Over::Extension, level_.messageLength());
  conduct.alter(Stage::CombinedRows, place_, rows);
  u.slice(0, level_.columns).assign(foldRows(rows, rowPoint));
  u.slice(level_.columns, level_.blinders).assign(foldRows(blinders_, rowPoint).slice(0, level_.blinders));
  return u;
}

Told CommittedRows::applyMask(ProvingChannel& channel, const WritableTable& u, const Table& b,
                              const Told& value, Secrecy secrecy) const {
  channel.say(Conduct::Said::Mu, dot(b, mask_.slice(0, level_.columns)));
  Masked masked = receiveMask(channel, value, secrecy);
  addScaled(u, masked.rho, mask_);
  return masked.value;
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
  WritableTable b = equalityTable(field, point, lowMask(point.size()) & ~lowMask(level_.rowBits));
  Told claim = level_.blinders != 0 ? applyMask(channel, combined, b, value, Secrecy::Hidden) : value;

  Table u = std::move(combined);
  std::unique_ptr<CommittedRows> inner;
  for (size_t index = 0;; ++index) {
    const abi::Level& level = plan.levels[index];
    CommittedRows& current = inner ? *inner : *this;
    conduct.alter(Stage::Combination, current.place_, u);
    Table head = u.slice(0, level.columns);
    if (index + 1 == plan.levels.size()) {
      channel.writer().send(u);
      channel.assertZero(channel.subtract(claim, dot(b, head)), Check::InnerProduct, [] { return ""; });
      current.sendColumns(channel, level);
      return;
    }

    auto next = std::make_unique<CommittedRows>(head, plan.levels[index + 1], conduct,
                                                Conduct::Place{.tree = place_.tree, .level = index + 1});
    channel.writer().send(next->rootBytes());
    channel.writer().send(u.slice(level.columns, level.blinders));
    channel.reveal(claim);
    Table points = codePoints(field, current.sendColumns(channel, level));
    addPowers(b, points, channel.writer().challenges(level.queries));
    claim = dot(b, head);
    Elements rowPoint = sumOverRows(channel, head, b, plan.levels[index + 1].rowBits, claim);
    b = foldRows(b, rowPoint).clone();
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
