#include "runtime/argument/commitment/opening.h"

#include "runtime/argument/commitment/code.h"
#include "runtime/argument/commitment/opening_weights.h"
#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/vector_ops.h"

// Opens a commitment to a vector: shows that its multilinear extension at a point is y. The commitment is
// that of Ames, Hazay, Ishai and Venkitasubramaniam ("Ligero"). One combination of the rows serves both to
// test them and to evaluate them, as in Diamond and Posen ("Proximity Testing with Logarithmic Randomness").
// The recursion is that of Novakovic and Angeris ("Ligerito"). docs/commitment.md has a picture.
//
// The vector is cut into R rows of K entries, with entry i in row i mod R. Each row is followed by B uniform
// *blinders*, and those K + B elements are the coefficients of a polynomial, in the order and the basis of
// code.h. *Column* c holds every row's value at the point x_c, for n different points, and is leaf c of a
// Merkle tree. A *mask* row m of uniform elements is committed in the same way.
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
// The witness tree also *carries the pad*, as a further row p, so that one set of queries opens both. Write v
// for the masked combination of step 2. The prover reveals s = y + rho mu, which is then the last constraint
// on the pad, and they all merge into <w, p> = T. One round makes the two claims one:
//
//     <b + X w, v + X p>  =  s  +  X (<b, p> + <w, v>)  +  X^2 T.
//
// The prover says the middle coefficient, and gets a challenge sigma for X. So u is v + sigma p. The view
// then shows <b, p>. To hide that, b also gives the weight 1 to one blinder, the *spare*, which is
// uniform in p and zero in the rows. A spare that is not zero only adds to every entry of its row, and so
// commits to another vector.
//
// The mask makes u uniform, and the blinders make any B columns uniform, so neither shows anything of the
// vector. Without zero knowledge there are no blinders and no mask.
//
// To *fix* u the prover either sends it, or commits to its first K entries as the next *level*. Checks 3 and
// 4 are then t + 1 inner products with the committed vector. They are merged into one, with a new b, and a
// sumcheck over the next level's row bits turns that into a claim <b, sum of a_r row_r> again. The next level
// starts at step 2. It needs no blinders and no mask, as u is already uniform.
//
// Past unique decoding, a level's root may stand for a short list of vectors. The prover then also says the
// vector's value at a fresh point of E, which at most one of them has. That is one more inner product to
// merge.
namespace spc::argument {
namespace {

constexpr const char* falseConstraint = "an equation on the private values does not hold";

RowLayout layoutOf(const Field& field, const abi::Level& level) {
  return Code::of(field).layout(level.columns, level.blinders);
}

/// Leaves what the head of u, its first K entries, must give at each point.
void takeOutTail(const Queried& queried, const abi::Level& level, const Table& tail) {
  subtract(queried.values, queried.values,
           queried.basis.evaluate(tail, layoutOf(tail.field(), level).firstBlinder));
}

/// Check 4, for a u that was sent whole.
void checkColumns(Transcript& transcript, const std::string& name, const abi::Level& level, const Table& u,
                  const Queried& queried) {
  takeOutTail(queried, level, u.slice(level.columns, level.blinders));
  if (!haveSameEntries(
          queried.basis.evaluate(u.slice(0, level.columns), layoutOf(u.field(), level).firstEntry),
          queried.values))
    transcript.refuse(Check::Column,
                      "an opened column does not agree with the combination of the rows, in " + name);
}

class Opening {
public:
  Opening(Channel& channel, const abi::OpeningPlan& plan, const Roots& roots, const Elements& point,
          const Told& value)
      : channel_(channel), transcript_(channel.transcript()), plan_(plan), name_(roots.name), roots_(roots),
        combination_{.rowPoint = {point.begin(), point.begin() + plan.levels[0].rowBits}},
        b_(channel.field(), plan, {point.begin() + plan.levels[0].rowBits, point.end()}), claim_(value) {}

  void verify() {
    if (plan_.levels[0].blinders != 0) {
      Masked masked = receiveMask(channel_, claim_, Secrecy::Hidden);
      claim_ = masked.value;
      combination_.further.push_back(masked.rho);
    }
    if (plan_.carriesPad) {
      Joined joined = joinPad(channel_, claim_);
      claim_ = joined.value;
      combination_.further.push_back(joined.sigma);
      b_.setListed(joined.padWeights);
    }
    for (size_t index = 0; index + 1 < plan_.levels.size(); ++index)
      recurse(index);
    finish();
  }

private:
  /// u is fixed as a root for its head, the first K entries, and its tail of B entries in the clear.
  void recurse(size_t index) {
    const abi::Level &level = plan_.levels[index], &nextLevel = plan_.levels[index + 1];
    const Field& field = channel_.field();
    Roots next{.name = "level " + std::to_string(index + 1) + " of " + name_,
               .rowsOver = Over::Extension,
               .rows = transcript_.receiveDigest(nextLevel.digestBytes)};
    Table tail = transcript_.receiveTable(level.blinders);
    // The mask has made y + rho mu uniform, so it can be shown, and the rest can run in the clear.
    claim_ = channel_.reveal(claim_);
    takeOutSpare(tail);
    // The sample comes before the queries, so that these test one vector and not a list.
    Elements samplePoint, sampleValue;
    if (nextLevel.isListDecoded()) {
      samplePoint = {channel_.challenge()};
      sampleValue = {channel_.receive(Secrecy::Clear).known};
    }

    // Check 4 says head(x_c) = value_c - tail(x_c). The left side is the inner product of the head with
    // the basis at x_c, so fresh coefficients merge these t equations into check 3. They are drawn after the
    // columns, so a false equation survives the merge with probability 1 / |E|.
    Queried queried = queryColumns(transcript_, level, roots_, combination_);
    takeOutTail(queried, level, tail);
    mergeValues(queried.basis, layoutOf(field, level).firstEntry, queried.values);
    // Any basis tells the vectors of a list apart, so a sample uses the powers under either code.
    if (nextLevel.isListDecoded())
      mergeValues(BasisValues::ofPowers(Table::of(field, samplePoint), ceilLog2(level.columns)), 0,
                  Table::of(field, sampleValue));

    // The sumcheck of <b, head> = claim, over the row bits only. Its challenges are the next level's a, and
    // come after that level's root. Its last claim is checked as the next level's check 3.
    combination_ = {.rowPoint = Elements(nextLevel.rowBits)};
    for (size_t bit = nextLevel.rowBits; bit-- > 0;)
      combination_.rowPoint[bit] = runRound(channel_, rowRound, Secrecy::Clear, claim_);
    b_.fold(combination_.rowPoint);
    roots_ = next;
  }

  /// The last level sends u. Check 3 ties the claim to u, and check 4 ties u to the commitment.
  void finish() {
    const abi::Level& level = plan_.levels.back();
    Table u = transcript_.receiveTable(level.messageLength());
    takeOutSpare(u.slice(level.columns, level.blinders));
    channel_.assertZero(channel_.subtract(claim_, b_.times(u.slice(0, level.columns))),
                        plan_.carriesPad ? Check::Pad : Check::InnerProduct, [&] {
                          return plan_.carriesPad
                                     ? falseConstraint
                                     : "the committed values are not those that the proof claims, in " +
                                           name_;
                        });
    checkColumns(transcript_, roots_.name, level, u, queryColumns(transcript_, level, roots_, combination_));
  }

  /// Only the first level has a tail.
  void takeOutSpare(const Table& tail) {
    if (plan_.carriesPad && tail.size() != 0)
      claim_ = channel_.subtract(claim_, tail[layoutOf(tail.field(), plan_.levels[0]).spare]);
  }

  /// Adds to the claim that the head, as the coefficients from `first` on, has these values.
  void mergeValues(const BasisValues& basis, uint64_t first, const Table& values) {
    Table coefficients = transcript_.challenges(values.size());
    claim_ = channel_.add(claim_, dot(coefficients, values));
    b_.addValues(basis, first, coefficients);
  }

  Channel& channel_;
  Transcript& transcript_;
  const abi::OpeningPlan& plan_;
  std::string name_;
  /// Of the level at hand.
  Roots roots_;
  Combination combination_;
  /// The claim is what <b, u> must be.
  OpeningWeights b_;
  Told claim_;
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

// If either claim is false, the quadratic that the prover has fixed is not the true one, and they agree at
// two values of sigma at most. The mask is in v already, so sigma may be zero.
Joined joinPad(Channel& channel, const Told& masked,
               const std::function<void(const Table&)>& beforeCrossTerm) {
  Element revealed = channel.reveal(masked);
  Channel::PadClaim pad = channel.mergeConstraints();
  if (beforeCrossTerm)
    beforeCrossTerm(pad.weights);
  Element crossTerm = channel.receive(Secrecy::Clear).known;
  Element sigma = channel.challenge();
  scale(pad.weights, sigma, pad.weights);
  return {
      .value = revealed + sigma * (crossTerm + sigma * pad.total), .sigma = sigma, .padWeights = pad.weights};
}

void verifyOpening(Channel& channel, const abi::OpeningPlan& plan, const Roots& roots, const Elements& point,
                   const Told& value) {
  Opening(channel, plan, roots, point, value).verify();
}

// A pad with a tree of its own is a commitment of one row, so a = (1). The merged constraints,
// <weights, pad> = total, take the place of the claim, with the weights as b. Every check on a hidden value,
// in the walk and in the other openings, was put off until here, so this must come last.
void verifyPad(Channel& channel, const abi::OpeningPlan& plan, const Digest& root) {
  const abi::Level& level = plan.levels[0];
  Channel::PadClaim claim = channel.mergeConstraints();
  // mu can go in the clear: the total is public, so mu follows from u.
  Masked masked = receiveMask(channel, claim.total, Secrecy::Clear);
  Table u = channel.transcript().receiveTable(level.messageLength());
  // Check 3.
  channel.assertZero(channel.subtract(masked.value, dot(claim.weights, u.slice(0, level.columns))),
                     Check::Pad, [] { return falseConstraint; });
  // Check 4. Without it the prover could choose a pad that fits the constraints, after seeing them.
  Roots roots{.name = "the pad", .rowsOver = Over::Extension, .rows = root};
  checkColumns(channel.transcript(), roots.name, level, u,
               queryColumns(channel.transcript(), level, roots, {.further = {masked.rho}}));
}

} // namespace spc::argument
