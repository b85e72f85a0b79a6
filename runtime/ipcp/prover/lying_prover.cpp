#include "runtime/ipcp/prover/lying_prover.h"

#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc::ipcp {
namespace {

/// A polynomial of at most the variable's degree that sums to 1 over its set, and has as many roots as can be
/// found among the challenges. It is zero if every such polynomial sums to zero.
Table mostRoots(const Field& field, const Variable& variable, Draw draw) {
  // A few more than the degree, since the first choice of roots may give the sum zero.
  mpz_class tried = std::min<mpz_class>(field.spec().size(), variable.degree + variable.set->size() + 2);
  Elements candidates = consecutive(field, 0, tried.get_ui());
  Excluded excluded = excludedBy(draw, variable);
  std::erase_if(candidates, [&](const Element& root) { return std::ranges::count(excluded, root) != 0; });
  WritableTable result(field, Over::Extension, variable.degree + 1);
  for (size_t count = std::min<size_t>(variable.degree, candidates.size()) + 1; count-- > 0;) {
    for (size_t turn = 0; turn < candidates.size(); ++turn) {
      std::rotate(candidates.begin(), candidates.begin() + 1, candidates.end());
      Table product =
          count == 0 ? Table::of(field, {field.one()}) : PointSet(head(candidates, count)).vanishing();
      if (Element sum = dot(product, variable.set->powerSums(count + 1)); !sum.isZero()) {
        scale(result.slice(0, count + 1), sum.inverse(), product);
        return result;
      }
    }
  }
  return result;
}

/// Stands between the rounds of an honest sumcheck and the verifier, and bends each to the excess.
class BentRounds final : public ProverChannel {
public:
  BentRounds(ProverChannel& verifier, const Variables& variables, Draw draw, Element& excess)
      : ProverChannel(verifier.field), verifier_(verifier), variables_(variables), draw_(draw),
        excess_(excess) {}

  void send(const Table& message) override {
    shape_ = mostRoots(field, variables_[round_++], draw_);
    WritableTable bent = message.clone();
    addScaled(bent, excess_, shape_);
    verifier_.send(bent);
  }

private:
  Element awaitChallenge(Excluded excluded) override {
    Element challenge = verifier_.challenge(excluded);
    excess_ *= evaluate(shape_, challenge);
    return challenge;
  }

  ProverChannel& verifier_;
  const Variables& variables_;
  Draw draw_;
  Element& excess_;
  size_t round_ = 0;
  Table shape_;
};

/// Leaves in `excess` that of the last claim.
Point proveFalseSum(ProverChannel& verifier, const Variables& variables, const Polynomial& summand, Draw draw,
                    Element& excess) {
  BentRounds rounds(verifier, variables, draw, excess);
  return proveSum(rounds, variables, summand, draw);
}

/// An x with function(x) = value. In a small field it tries all, and in a large one it finds only that of an
/// affine function.
std::optional<Element> preimage(const Field& field, const std::function<Element(const Element&)>& function,
                                const Element& value) {
  constexpr uint64_t largestSearched = 4096;
  Element atZero = function(field.zero());
  Element guess = (value - atZero) * (function(field.one()) - atZero).inverse();
  if (function(guess) == value)
    return guess;
  mpz_class size = field.spec().size();
  for (uint64_t n = 0; size <= largestSearched && n < size; ++n)
    if (function(field.nth(n)) == value)
      return field.nth(n);
  return std::nullopt;
}

} // namespace

Point LyingProver::runSumcheck(const VertexSum& sum) {
  const VertexPlan& vertex = sum.vertex;
  Polynomial summand = summandOf(sum);
  Element excess = sum.total() - summand({});
  if (vertex.method() == VertexPlan::Method::Plain) {
    Point point = proveFalseSum(channel_, sum.variables(), summand, Draw::Anywhere, excess);
    passToEdge(sum, point, excess);
    return point;
  }

  Polynomial mask = polynomial(*vertex.mask);
  sendMaskTotal(mask, excess);
  if (vertex.auxiliary)
    channel_.sendElement(polynomial(*vertex.auxiliary)({}));
  Element rho = channel_.nonZeroChallenge();
  excess *= rho - protocol_.field.one();
  Point point =
      proveFalseSum(channel_, sum.variables(), maskedSummand(rho, summand, mask), Draw::OutsideSet, excess);
  // A false edge has a whole further vertex in which to be lucky, and a false w only its opening.
  if (passToEdge(sum, point, excess * rho.inverse()))
    excess = protocol_.field.zero();
  if (vertex.method() == VertexPlan::Method::Weak)
    return point;
  channel_.sendElement(mask(point) + excess);
  rho = channel_.nonZeroChallenge();
  excess *= rho;
  proveFalseSum(channel_, protocol_.hiding(),
                maskedSummand(rho, fixFirst(mask, point), polynomial(*vertex.auxiliary)), Draw::Anywhere,
                excess);
  return point;
}

void LyingProver::openDirectly(const VertexPlan& vertex, OracleId auxiliary, const Claim& claim) {
  Polynomial opened = fixFirst(polynomial(vertex.edges[0].target), claim.point), mask = polynomial(auxiliary);
  Element excess = claim.value - opened({});
  sendMaskTotal(mask, excess);
  Element rho = channel_.nonZeroChallenge();
  excess *= rho - protocol_.field.one();
  proveFalseSum(channel_, protocol_.hiding(), maskedSummand(rho, opened, mask), Draw::Anywhere, excess);
}

Element LyingProver::statedEdge(const Edge& edge, const Point& point) {
  return &edge == falseEdge_ ? falseValue_ : edgeValue(edge, point);
}

// It takes the claimed values at the claims, and the true ones at as many other parameters as its degree
// allows.
void LyingProver::restrictWitness(const Curve& curve, OracleId oracle, const Claims& claims) {
  Polynomial witness = polynomial(oracle);
  channel_.send(interpolate(protocol_.field, curve.degree(), [&](const Element& parameter) {
    for (size_t j = 0; j < claims.size(); ++j)
      if (parameter == protocol_.field.nth(j))
        return claims[j].value;
    return witness(curve.at(parameter));
  }));
  channel_.challenge({});
}

void LyingProver::sendMaskTotal(const Polynomial& mask, const Element& excess) {
  channel_.sendElement(mask({}) - excess);
}

bool LyingProver::passToEdge(const VertexSum& sum, const Point& point, const Element& excess) {
  falseEdge_ = nullptr;
  if (excess.isZero())
    return false;
  std::map<const Edge*, Element> values;
  for (const Edge& edge : sum.vertex.edges)
    if (edge.to != Edge::To::Public)
      values[&edge] = edgeValue(edge, sum.project(edge, point));
  // The randomiser's part of the summand does not depend on the edges.
  auto summandWith = [&](const Edge* changed, const Element& value) {
    Element plain =
        sum.plainAt(point, [&](const Edge& edge) { return &edge == changed ? value : values.at(&edge); });
    return sum.randomise(point, plain, [&](size_t, const Point&) { return protocol_.field.zero(); });
  };
  Element wanted = summandWith(nullptr, excess) + excess;
  for (const Edge& edge : sum.vertex.edges) {
    // The later a vertex, the longer the way that may be left below it.
    if (edge.to != Edge::To::Vertex || (falseEdge_ != nullptr && falseEdge_->target >= edge.target))
      continue;
    if (auto found = preimage(
            protocol_.field, [&](const Element& value) { return summandWith(&edge, value); }, wanted)) {
      falseEdge_ = &edge;
      falseValue_ = *found;
    }
  }
  return falseEdge_ != nullptr;
}

} // namespace spc::ipcp
