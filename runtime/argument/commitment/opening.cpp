#include "runtime/argument/commitment/opening.h"

#include "runtime/argument/commitment/code.h"
#include "runtime/argument/commitment/merkle.h"
#include "runtime/argument/sumcheck/round.h"
#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

namespace spc::argument {
namespace {

/// Receives the leaves at `positions` and their paths. Returns each leaf's words.
std::vector<ByteSpan> receiveLeaves(Transcript& transcript, const std::string& name, const Digest& root,
                                    const abi::Level& level, const std::vector<uint64_t>& positions,
                                    uint64_t words) {
  size_t saltBytes = level.blinders != 0 ? abi::saltBytes : 0;
  std::vector<ByteSpan> leaves;
  std::vector<Digest> digests;
  for (size_t i = 0; i < positions.size(); ++i) {
    ByteSpan leaf = transcript.receive(saltBytes + words * transcript.field().wordBytes());
    digests.push_back(leafHash().add(leaf).finish());
    leaves.push_back(leaf.subspan(saltBytes));
    transcript.requireWords(leaves.back());
  }
  if (rootOf(positions, digests, level.codeBits,
             [&](unsigned, uint64_t) { return transcript.receiveDigest(); }) != root)
    transcript.refuse(Check::MerklePath, "an opened column is not the one that was committed, in " + name);
  return leaves;
}

void readPlanes(ByteSpan words, const WritableTable& out) {
  size_t planeBytes = out.planeBytes(0).size();
  for (unsigned plane = 0; plane < out.planes(); ++plane)
    std::memcpy(out.word(0, plane), words.data() + plane * planeBytes, planeBytes);
}

/// What the encoding of u must be at some points.
struct Queried {
  Table points;
  WritableTable values;
};

/// u = sum of rowWeights[r] * row r, plus rho times the mask row if there is one.
Queried queryColumns(Transcript& transcript, const abi::Level& level, const Roots& roots,
                     const Table& rowWeights, const std::optional<Element>& rho) {
  const Field& field = transcript.field();
  transcript.receiveWork(level.grindingBits);
  std::vector<uint64_t> positions = transcript.positions(level.queries, level.codeBits);
  WritableTable column(field, roots.rowsOver, level.rows()), mask(field, Over::Extension, 1);
  uint64_t rowWords = level.rows() * column.planes();
  std::vector<ByteSpan> columns = receiveLeaves(transcript, roots.name, roots.rows, level, positions,
                                                rowWords + (rho && !roots.mask ? field.degree() : 0));
  std::vector<ByteSpan> masks = roots.mask ? receiveLeaves(transcript, "the mask for " + roots.name,
                                                           *roots.mask, level, positions, field.degree())
                                           : columns;

  Queried queried{codePoints(field, positions), WritableTable(field, Over::Extension, positions.size())};
  for (size_t i = 0; i < positions.size(); ++i) {
    readPlanes(columns[i], column);
    Element value = dot(rowWeights, column);
    if (rho) {
      readPlanes(masks[i].last(field.elementBytes()), mask);
      value += *rho * mask[0];
    }
    queried.values.set(i, value);
  }
  return queried;
}

void checkColumns(Transcript& transcript, const std::string& name, const Table& u, const Queried& queried) {
  if (!haveSameEntries(evaluate(u, queried.points), queried.values))
    transcript.refuse(Check::Column,
                      "an opened column does not agree with the combination of the rows, in " + name);
}

/// The vector b with which u's inner product is claimed: a multiple of an equality table, plus a
/// multiple of the powers of each point that an earlier level queried.
class InnerProductWeights {
public:
  InnerProductWeights(const Field& field, Elements point)
      : field_(field), scale_(field.one()), point_(std::move(point)) {}

  void addQueries(const Table& points, const Table& coefficients) {
    queries_.push_back({points.clone(), coefficients.clone()});
  }

  /// Sets the lowest bits of b's index.
  void fold(const Elements& coordinates) {
    for (const Element& r : coordinates) {
      scale_ *= equality(point_.front(), r);
      point_.erase(point_.begin());
      for (auto& [points, coefficients] : queries_) {
        WritableTable moved(field_, Over::Extension, points.size());
        multiply(moved, coefficients, points);
        spc::fold(coefficients, coefficients, moved, r);
        multiply(points, points, points);
      }
    }
  }

  Element times(const Table& u) const {
    Element total = scale_ * dot(equalityTable(field_, point_, lowMask(point_.size())), u);
    for (const auto& [points, coefficients] : queries_)
      total += dot(coefficients, evaluate(u, points));
    return total;
  }

private:
  struct Powers {
    WritableTable points, coefficients;
  };

  const Field& field_;
  Element scale_;
  Elements point_;
  std::vector<Powers> queries_;
};

} // namespace

Masked receiveMask(Channel& channel, const Told& y, Secrecy secrecy) {
  Told mu = channel.receive(secrecy);
  Element rho = channel.challenge();
  while (rho.isZero())
    rho = channel.challenge();
  return {channel.addScaled(y, rho, mu), rho};
}

void verifyOpening(Channel& channel, const abi::OpeningPlan& plan, const Roots& firstRoots,
                   const Elements& point, const Told& value) {
  Transcript& transcript = channel.transcript();
  const Field& field = channel.field();
  Roots roots = firstRoots;
  Elements rowPoint(point.begin(), point.begin() + plan.levels[0].rowBits);
  InnerProductWeights b(field, {point.begin() + plan.levels[0].rowBits, point.end()});
  Told claim = value;
  std::optional<Element> rho;
  if (plan.levels[0].blinders != 0) {
    Masked masked = receiveMask(channel, value, Secrecy::Hidden);
    claim = masked.value;
    rho = masked.rho;
  }

  for (size_t index = 0;; ++index) {
    const abi::Level& level = plan.levels[index];
    Table rowWeights = equalityTable(field, rowPoint, lowMask(level.rowBits));
    if (index + 1 == plan.levels.size()) {
      Table u = transcript.receiveTable(level.messageLength());
      channel.assertZero(
          channel.subtract(claim, b.times(u.slice(0, level.columns))), Check::InnerProduct,
          [&] { return "the committed values are not those that the proof claims, in " + firstRoots.name; });
      return checkColumns(transcript, roots.name, u, queryColumns(transcript, level, roots, rowWeights, rho));
    }

    Roots next{"level " + std::to_string(index + 1) + " of " + firstRoots.name, Over::Extension,
               transcript.receiveDigest()};
    Table tail = transcript.receiveTable(level.blinders);
    claim = channel.reveal(claim);
    Queried queried = queryColumns(transcript, level, roots, rowWeights, rho);
    WritableTable fromTail = evaluate(tail, queried.points);
    multiply(fromTail, fromTail, raised(queried.points, level.columns));
    subtract(queried.values, queried.values, fromTail);
    Table coefficients = transcript.challenges(level.queries);
    claim = channel.add(claim, dot(coefficients, queried.values));
    b.addQueries(queried.points, coefficients);

    rowPoint.resize(plan.levels[index + 1].rowBits);
    for (size_t bit = rowPoint.size(); bit-- > 0;)
      rowPoint[bit] = runRound(channel, {2}, Secrecy::Clear, claim);
    b.fold(rowPoint);
    roots = next;
    rho.reset();
  }
}

void verifyPad(Channel& channel, const abi::OpeningPlan& plan, const Digest& root) {
  const abi::Level& level = plan.levels[0];
  Channel::PadClaim claim = channel.mergeConstraints();
  Masked masked = receiveMask(channel, claim.total, Secrecy::Clear);
  Table u = channel.transcript().receiveTable(level.messageLength());
  channel.assertZero(channel.subtract(masked.value, dot(claim.weights, u.slice(0, level.columns))),
                     Check::Pad, [] { return "an equation on the private values does not hold"; });
  Roots roots{"the pad", Over::Extension, root};
  checkColumns(channel.transcript(), roots.name, u,
               queryColumns(channel.transcript(), level, roots,
                            Table::of(channel.field(), {channel.field().one()}), masked.rho));
}

} // namespace spc::argument
