#include "runtime/argument/prover/rounds.h"

#include <algorithm>
#include <mutex>

namespace spc::argument {

SamplePoints::SamplePoints(const RoundsSetup& setup, uint32_t degree)
    : degree_(degree), finite_(consecutive(*setup.field, 0, setup.isHomogeneous ? degree : degree + 1)) {}

Elements SamplePoints::coefficients(const Elements& values) const {
  Table all = Table::of(values[0].field(), values);
  Table throughFinite = finite_.interpolate(all.slice(0, finite_.size()));
  Elements coefficients = throughFinite.elements();
  if (isFinite(degree_))
    return coefficients;
  for (uint32_t i = 0; i < degree_; ++i)
    coefficients[i] += values[degree_] * finite_.vanishing()[i];
  coefficients.push_back(values[degree_]);
  return coefficients;
}

Elements SamplePoints::weightsAt(const Element& r) const {
  Elements weights = finite_.lagrange(r).elements();
  if (!isFinite(degree_))
    weights.push_back(finite_.vanishing(r));
  return weights;
}

const SamplePoints& Rounds::pointsFor(uint32_t degree) {
  // The steps of a wave may run on different threads.
  static std::mutex adding;
  std::lock_guard lock(adding);
  KnownPoints& known = setup_.knownPoints != nullptr ? *setup_.knownPoints : ownPoints_;
  return known.try_emplace({degree, setup_.isHomogeneous}, setup_, degree).first->second;
}

// The grid's later variables are summed over 0 and 1, with their weights.
Elements Rounds::valuesFromGrid() const {
  Elements values = grid_;
  std::vector<unsigned> bits = bitPositions(unbound_);
  size_t width = points_->degree() + 1;
  for (size_t next = bits.size() - gridRounds_; next + 1 < bits.size(); ++next) {
    bool isWeighted = (setup_.weighted >> bits[next] & 1) != 0;
    for (size_t i = 0; i < values.size() / width; ++i) {
      const Element &low = values[i * width], &high = values[i * width + 1];
      values[i] = isWeighted ? low + setup_.point[bits[next]] * (high - low) : low + high;
    }
    values.resize(values.size() / width);
  }
  return values;
}

Elements Rounds::polynomial(const Round& round, const std::optional<Element>& claim) {
  bool derivesOne = false;
  if (gridRounds_ == 0) {
    gridRounds_ = roundsAtOnce();
    auto degrees = setup_.degrees.begin() + static_cast<ptrdiff_t>(roundsDone());
    points_ = &pointsFor(*std::max_element(degrees, degrees + gridRounds_));
    // The claim gives q(1) for one inversion, which a short table is not worth.
    constexpr int leastBitsToDerive = 9;
    derivesOne =
        claim && gridRounds_ == 1 &&
        (!round.coordinate || (!round.coordinate->isZero() && std::popcount(unbound_) >= leastBitsToDerive));
    grid_ = evaluate(gridRounds_, *points_, derivesOne);
  }
  if (claim && derivesOne) {
    // Solves claim = q(0) + q(1), or claim = q(0) + z (q(1) - q(0)), for q(1).
    Element rest = *claim - grid_[0];
    grid_[1] = round.coordinate ? grid_[0] + rest * round.coordinate->inverse() : rest;
  }
  Elements coefficients = points_->coefficients(valuesFromGrid());
  coefficients.resize(round.degree + 1);
  return coefficients;
}

void Rounds::say(ProvingChannel& channel, const Round& round, const Told& claim) {
  sayPolynomial(channel, round, polynomial(round, channel.truthOf(claim)));
}

void sayPolynomial(ProvingChannel& channel, const Round& round, const Elements& coefficients) {
  for (uint32_t i = 0; i <= round.degree; ++i)
    if (i != round.omittedCoefficient())
      channel.say(Conduct::Said::Coefficient, coefficients[i]);
}

void Rounds::bind(const Element& challenge) {
  // If the grid serves another round, its first variable is set to the challenge by interpolation.
  if (--gridRounds_ != 0) {
    Elements weights = points_->weightsAt(challenge), bound(grid_.size() / weights.size(), field().zero());
    for (size_t i = 0; i < grid_.size(); ++i)
      bound[i % bound.size()] += weights[i / bound.size()] * grid_[i];
    grid_ = std::move(bound);
  }
  fold(challenge);
  unbound_ -= std::bit_floor(unbound_);
}

} // namespace spc::argument
