#include "runtime/argument/commitment/opening.h"

#include "runtime/argument/commitment/code.h"
#include "runtime/argument/commitment/merkle.h"
#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

// Opens a commitment to a vector: shows that its multilinear extension at a point is y. The commitment is
// that of Ames, Hazay, Ishai and Venkitasubramaniam ("Ligero"). One combination of the rows serves both to
// test them and to evaluate them, as in Diamond and Posen ("Proximity Testing with Logarithmic Randomness").
// The recursion is that of Novakovic and Angeris ("Ligerito"). docs/commitment.md has a picture.
//
// The vector is cut into R rows of K entries, with entry i in row i mod R. Each row is followed by B uniform
// *blinders*, and those K + B elements are the coefficients of a polynomial. *Column* c holds every row's
// value at the point x_c, for n different points, and is leaf c of a Merkle tree. A *mask* row m of uniform
// elements is committed in the same way.
//
// Let a be the equality table of the point's low coordinates, which choose a row, and b that of the others.
// Inner products with b take the first K entries only. The claim is y = <b, sum of a_r row_r>, and
//
//     1. the prover says mu = <b, m>, and gets a challenge rho that is not zero;
//     2. it fixes u = sum of a_r row_r + rho m;
//     3. the verifier checks <b, u> = y + rho mu;
//     4. it draws t columns, and checks u(x_c) = sum of a_r column_c[r] + rho m(x_c) for each.
//
// Check 3 fails for a false y if u is honest. Check 4 forces u to be honest: another polynomial with K + B
// coefficients differs from the true one at most of the n points. It also fails if the committed rows are far
// from any polynomials, since a random combination of such rows is far too. That is why a must be random.
//
// The mask makes u uniform, and the blinders make any B columns uniform, so neither shows anything of the
// vector. Without zero knowledge there are no blinders and no mask.
//
// To *fix* u the prover either sends it, or commits to its first K entries as the next *level*. Checks 3 and
// 4 are then t + 1 inner products with the committed vector. They are merged into one, with a new b, and a
// sumcheck over the next level's row bits turns that into a claim <b, sum of a_r row_r> again. The next level
// starts at step 2. It needs no blinders and no mask, as u is already uniform.
namespace spc::argument {
namespace {

/// Receives the leaves at `positions` and their paths. Returns each leaf's words.
std::vector<ByteSpan> receiveLeaves(Transcript& transcript, const std::string& name, const Digest& root,
                                    const abi::Level& level, const std::vector<uint64_t>& positions,
                                    uint64_t words, const MerkleHash& hash) {
  size_t saltBytes = level.blinders != 0 ? abi::saltBytes : 0;
  size_t leafBytes = saltBytes + words * transcript.field().wordBytes();
  std::vector<ByteSpan> leaves;
  for (size_t i = 0; i < positions.size(); ++i) {
    leaves.push_back(transcript.receive(leafBytes).subspan(saltBytes));
    transcript.requireWords(leaves.back());
  }
  // The leaves lie side by side in the proof.
  std::vector<Digest> digests(positions.size());
  MessagePart received{.data = leaves[0].data() - saltBytes, .size = leafBytes, .stride = leafBytes};
  hash.hashLeaves({&received, 1}, digests);
  // Without this, the prover could make up each column once it knows a and u.
  if (hash.rootOf(positions, digests, level.codeBits,
                  [&](unsigned, uint64_t) { return transcript.receiveDigest(hash.digestBytes()); }) != root)
    transcript.refuse(Check::MerklePath, "an opened column is not the one that was committed, in " + name);
  return leaves;
}

void readPlanes(ByteSpan words, const WritableTable& out) {
  size_t planeBytes = out.planeBytes(0).size();
  for (unsigned plane = 0; plane < out.planes(); ++plane)
    std::memcpy(out.word(0, plane), words.data() + plane * planeBytes, planeBytes);
}

/// The points x_c of the opened columns, and what u(x_c) must be at each.
struct Queried {
  Table points;
  WritableTable values;
};

/// The right side of check 4, with `rowWeights` for a. The caller must have received u or its root: a prover
/// who knew the positions first could make a false u agree at just those.
Queried queryColumns(Transcript& transcript, const abi::Level& level, const Roots& roots,
                     const Table& rowWeights, const std::optional<Element>& rho) {
  const Field& field = transcript.field();
  transcript.receiveWork(level.grindingBits);
  std::vector<uint64_t> positions = transcript.positions(level.queries, level.codeBits);
  WritableTable column(field, roots.rowsOver, level.rows()), mask(field, Over::Extension, 1);
  uint64_t rowWords = level.rows() * column.planes();
  // A published commitment is older than the proof's level, and its own tree has whole digests.
  MerkleHash hash(level.digestBytes), rowsHash(roots.mask ? sizeof(Digest) : level.digestBytes);
  std::vector<ByteSpan> columns =
      receiveLeaves(transcript, roots.name, roots.rows, level, positions,
                    rowWords + (rho && !roots.mask ? field.degree() : 0), rowsHash);
  std::vector<ByteSpan> masks = roots.mask
                                    ? receiveLeaves(transcript, "the mask for " + roots.name, *roots.mask,
                                                    level, positions, field.degree(), hash)
                                    : columns;

  Queried queried{.points = codePoints(field, positions),
                  .values = WritableTable(field, Over::Extension, positions.size())};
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

/// Check 4, for a u that was sent whole.
void checkColumns(Transcript& transcript, const std::string& name, const Table& u, const Queried& queried) {
  if (!haveSameEntries(evaluate(u, queried.points), queried.values))
    transcript.refuse(Check::Column,
                      "an opened column does not agree with the combination of the rows, in " + name);
}

/// The vector b, which is too long to write out before the last level. It is kept as
///
///     b[j] = scale eq(point, j) + sum over i of coefficient_i x_i^j,
///
/// with a term for each point x_i that an earlier level queried.
class InnerProductWeights {
public:
  InnerProductWeights(const Field& field, Elements point)
      : field_(field), scale_(field.one()), point_(std::move(point)) {}

  void addQueries(const Table& points, const Table& coefficients) {
    queries_.push_back({.points = points.clone(), .coefficients = coefficients.clone()});
  }

  /// Sets the lowest bits of j to challenges, which keeps that shape. With j = 2k + bit and the bit set to r,
  /// eq(point, j) gives up the factor eq(point_0, r), and x^j becomes (1 - r + r x) (x^2)^k.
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

  /// <b, u>. Its inner product with the powers of x is u(x).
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
  // rho comes after mu, or the prover could choose mu to make up for a false y. And rho = 0 would leave u
  // unmasked.
  Element rho = channel.challenge();
  while (rho.isZero())
    rho = channel.challenge();
  return {.value = channel.addScaled(y, rho, mu), .rho = rho};
}

void verifyOpening(Channel& channel, const abi::OpeningPlan& plan, const Roots& firstRoots,
                   const Elements& point, const Told& value) {
  Transcript& transcript = channel.transcript();
  const Field& field = channel.field();
  Roots roots = firstRoots;
  Elements rowPoint(point.begin(), point.begin() + plan.levels[0].rowBits);
  InnerProductWeights b(field, {point.begin() + plan.levels[0].rowBits, point.end()});
  Told claim = value;
  // Step 1. From here on, `claim` is what <b, u> must be.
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
      // The last level sends u. Check 3 ties the claim to u, and check 4 ties u to the commitment.
      Table u = transcript.receiveTable(level.messageLength());
      channel.assertZero(
          channel.subtract(claim, b.times(u.slice(0, level.columns))), Check::InnerProduct,
          [&] { return "the committed values are not those that the proof claims, in " + firstRoots.name; });
      return checkColumns(transcript, roots.name, u, queryColumns(transcript, level, roots, rowWeights, rho));
    }

    // u is fixed as a root for its head, the first K entries, and its tail of B entries in the clear.
    Roots next{.name = "level " + std::to_string(index + 1) + " of " + firstRoots.name,
               .rowsOver = Over::Extension,
               .rows = transcript.receiveDigest(plan.levels[index + 1].digestBytes)};
    Table tail = transcript.receiveTable(level.blinders);
    // The mask has made y + rho mu uniform, so it can be shown, and the rest can run in the clear.
    claim = channel.reveal(claim);

    // Check 4 says head(x_c) = value_c - x_c^K tail(x_c). The left side is the inner product of the head with
    // the powers of x_c, so fresh coefficients merge these t equations into check 3. They are drawn after the
    // columns, so a false equation survives the merge with probability 1 / |E|.
    Queried queried = queryColumns(transcript, level, roots, rowWeights, rho);
    WritableTable fromTail = evaluate(tail, queried.points);
    multiply(fromTail, fromTail, raised(queried.points, level.columns));
    subtract(queried.values, queried.values, fromTail);
    Table coefficients = transcript.challenges(level.queries);
    claim = channel.add(claim, dot(coefficients, queried.values));
    b.addQueries(queried.points, coefficients);

    // The sumcheck of <b, head> = claim, over the row bits only. Its challenges are the next level's a, and
    // come after that level's root. Its last claim is checked as the next level's check 3.
    rowPoint.resize(plan.levels[index + 1].rowBits);
    for (size_t bit = rowPoint.size(); bit-- > 0;)
      rowPoint[bit] = runRound(channel, rowRound, Secrecy::Clear, claim);
    b.fold(rowPoint);
    roots = next;
    rho.reset();
  }
}

// The pad is a commitment of one row, so a = (1). The merged constraints <weights, pad> = total take the
// place of the claim, with the weights as b. Every check on a hidden value, in the walk and in the other
// openings, was put off until here, so this must come last.
void verifyPad(Channel& channel, const abi::OpeningPlan& plan, const Digest& root) {
  const abi::Level& level = plan.levels[0];
  Channel::PadClaim claim = channel.mergeConstraints();
  // mu can go in the clear: the total is public, so mu follows from u.
  Masked masked = receiveMask(channel, claim.total, Secrecy::Clear);
  Table u = channel.transcript().receiveTable(level.messageLength());
  // Check 3.
  channel.assertZero(channel.subtract(masked.value, dot(claim.weights, u.slice(0, level.columns))),
                     Check::Pad, [] { return "an equation on the private values does not hold"; });
  // Check 4. Without it the prover could choose a pad that fits the constraints, after seeing them.
  Roots roots{.name = "the pad", .rowsOver = Over::Extension, .rows = root};
  checkColumns(channel.transcript(), roots.name, u,
               queryColumns(channel.transcript(), level, roots,
                            Table::of(channel.field(), {channel.field().one()}), masked.rho));
}

} // namespace spc::argument
