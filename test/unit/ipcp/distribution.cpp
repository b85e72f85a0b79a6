#include "test/unit/ipcp/distribution.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp::testing {
namespace {

/// Gives the elements of a script, and then zeros.
class ScriptedRandom final : public Random {
public:
  explicit ScriptedRandom(Elements script = {}) : script_(std::move(script)) {}
  void bytes(std::span<uint8_t>) override { FAIL() << "the experiment draws bytes"; }
  void fill(const WritableTable& table) override {
    for (uint64_t i = 0; i < table.size(); ++i, ++draws)
      table.set(i, draws < script_.size() ? script_[draws] : table.field().zero());
  }

  size_t draws = 0;

private:
  Elements script_;
};

/// The view's coordinates in F, one after another.
WritableTable coordinatesOf(const Field& field, const Elements& view) {
  Table whole = Table::of(field, view);
  WritableTable flat(field, Over::Extension, view.size() * field.degree());
  for (unsigned plane = 0; plane < field.degree(); ++plane)
    flat.slice(plane * view.size(), view.size()).assign(whole.plane(plane));
  return flat;
}

} // namespace

std::map<std::string, mpq_class> enumerate(const Field& field, const Experiment& experiment) {
  Elements all = consecutive(field, 0, field.spec().size().get_ui());
  std::map<std::string, mpq_class> probabilities;
  std::vector<size_t> digits;
  do {
    Elements script;
    script.reserve(digits.size());
    for (size_t digit : digits)
      script.push_back(all[digit]);
    ScriptedRandom random(script);
    std::string view;
    for (const Element& seen : experiment(random))
      view += toHex(seen.bytes());
    digits.resize(random.draws);
    mpz_class sequences;
    mpz_ui_pow_ui(sequences.get_mpz_t(), all.size(), digits.size());
    probabilities[view] += mpq_class(1, sequences);
    while (!digits.empty() && ++digits.back() == all.size())
      digits.pop_back();
  } while (!digits.empty());
  return probabilities;
}

Coset::Coset(const Field& field, const Experiment& experiment) {
  ScriptedRandom zeros;
  offset_ = coordinatesOf(field, experiment(zeros));
  SeededRandom seeded(1);
  Elements someDraws = randomPoint(field, zeros.draws, seeded);
  WritableTable predicted = offset_.clone();
  for (size_t draw = 0; draw < zeros.draws; ++draw) {
    for (unsigned plane = 0; plane < field.degree(); ++plane) {
      std::vector<mpz_class> unit(plane + 1);
      unit[plane] = 1;
      Elements script(draw, field.zero());
      script.push_back(field.fromCoordinates(unit));
      ScriptedRandom random(script);
      WritableTable column = coordinatesOf(field, experiment(random));
      subtract(column, column, offset_);
      addScaled(predicted, field.fromSpelling(someDraws[draw].coordinates()[plane]), column);
      column = reduce(column);
      uint64_t pivot = 0;
      while (pivot < column.size() && column.isZeroAt(pivot))
        ++pivot;
      if (pivot < column.size()) {
        scale(column, column[pivot].inverse(), column);
        basis_.emplace_back(pivot, column);
      }
    }
  }
  ScriptedRandom random(someDraws);
  EXPECT_TRUE(coordinatesOf(field, experiment(random)).elements() == predicted.elements()) << "not affine";
}

bool Coset::operator==(const Coset& other) const {
  if (dimension() != other.dimension() || offset_.size() != other.offset_.size())
    return false;
  for (const auto& [pivot, vector] : other.basis_)
    if (!isAllZero(reduce(vector)))
      return false;
  return reduce(offset_).elements() == reduce(other.offset_).elements();
}

WritableTable Coset::reduce(const Table& whole) const {
  WritableTable vector = whole.clone();
  for (const auto& [pivot, row] : basis_)
    if (!vector.isZeroAt(pivot))
      addScaled(vector, -vector[pivot], row);
  return vector;
}

Digest Choices::next(const Elements& view) {
  if (next_ == made_.size()) {
    Sha256 hash;
    hash.addNumber(seed_).addNumber(next_);
    for (const Element& seen : view)
      hash.add(seen.bytes());
    made_.push_back(hash.finish());
  }
  return made_[next_++];
}

Element Choices::element(const Elements& view, Excluded excluded) {
  CipherRandom random(next(view));
  return drawChallenge(field_, random, excluded);
}

bool Choices::coin(const Elements& view) { return next(view)[0] % 2 == 1; }

void CuriousVerifier::send(const Table& message) {
  view = join(std::move(view), message.elements());
  probe();
}

Point CuriousVerifier::choosePoint(size_t size, size_t first) {
  Point point;
  for (size_t at = first; at < first + size; ++at)
    point.push_back(at < sent.size() && choices.coin(view) ? sent[at] : choices.element(view));
  return point;
}

Element CuriousVerifier::awaitChallenge(Excluded excluded) {
  probe();
  return sent.emplace_back(choices.element(view, excluded));
}

} // namespace spc::ipcp::testing
