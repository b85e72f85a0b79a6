#include "runtime/ipcp/oracle/sampler.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {
namespace {

std::optional<Functional> summation(const Field& field, const Variable& variable) {
  Table weights = variable.set->powerSums(variable.degree + 1);
  for (uint64_t power = 0; power < weights.size(); ++power) {
    if (!weights.isZeroAt(power)) {
      WritableTable dual(field, Over::Extension, weights.size());
      dual.set(power, weights[power].inverse());
      return Functional{weights, dual};
    }
  }
  return std::nullopt;
}

} // namespace

Sampler::Sampler(const Field& field, const Variables& variables, Random& random)
    : field_(field), random_(random), variables_(variables), answers_(field, 1, 0) {
  steps_.reserve(variables.size());
  for (const Variable& variable : variables)
    steps_.push_back({TensorBasis(field, variable.degree), summation(field, variable),
                      powers(field.zero(), variable.degree + 1)});
}

Element Sampler::answer(const Point& prefix, const Element* wanted) {
  SPC_ASSERT(prefix.size() <= steps_.size());
  for (size_t variable = prefix.size(); variable < steps_.size(); ++variable)
    if (!steps_[variable].sum)
      return field_.zero();
  Trail trail{prefix, std::vector<Trail::Coordinates>(steps_.size() + 1)};
  trail.levels[0] = int64_t{0};
  std::erase_if(lines_, [&](const auto& line) {
    return line.first != prefix.size() && line.first != last_.prefix.size();
  });
  LineOfQueries& line = lines_[prefix.size()];
  Element value =
      answers_.columns() == 0 ? addIndependent(0, trail, wanted) : follow(trail, start(trail, line), wanted);
  last_ = trail;
  line.add(std::move(trail));
  return value;
}

size_t Sampler::start(Trail& trail, LineOfQueries& line) {
  size_t shared = sharedLength(trail.prefix, last_.prefix);
  std::copy_n(last_.levels.begin(), shared + 1, trail.levels.begin());
  while (!trail.knows(shared))
    --shared;
  size_t onLine = line.meet(trail.prefix, variables_);
  if (onLine <= shared)
    return shared;
  WritableTable coordinates = noCoordinates(onLine);
  line.interpolate(coordinates, trail.prefix, onLine);
  trail.levels[onLine] = coordinates;
  return onLine;
}

Element Sampler::follow(Trail& trail, size_t level, const Element* wanted) {
  WritableTable first = noCoordinates(level);
  trail.addTo(first, level, field_.one());
  Table coordinates = first;
  for (size_t variable = level; variable < steps_.size(); ++variable) {
    TensorBasis& basis = steps_[variable].basis;
    std::optional<Table> next = basis.express(coordinates, functional(variable, trail.prefix));
    if (!next) {
      trail.levels[variable + 1] = basis.size() - 1;
      return addIndependent(variable + 1, trail, wanted);
    }
    trail.levels[variable + 1] = coordinates = *next;
  }
  return dot(coordinates, answers_.row(0));
}

WritableTable Sampler::noCoordinates(size_t level) const {
  return {field_, Over::Extension, level == 0 ? 1 : static_cast<uint64_t>(steps_[level - 1].basis.size())};
}

Functional Sampler::functional(size_t variable, const Point& prefix) const {
  const Step& step = steps_[variable];
  return variable < prefix.size() ? Functional{powers(prefix[variable], step.one.size()), step.one}
                                  : *step.sum;
}

Element Sampler::addIndependent(size_t variable, Trail& trail, const Element* wanted) {
  for (; variable < steps_.size(); ++variable) {
    trail.levels[variable + 1] = steps_[variable].basis.size();
    steps_[variable].basis.carry(functional(variable, trail.prefix));
  }
  Element value = wanted ? *wanted : random_.element(field_);
  answers_.appendColumn(Table::of(field_, {value}));
  return value;
}

Polynomial randomPolynomial(const Field& field, const Variables& variables, Random& random) {
  return [sampler = std::make_shared<Sampler>(field, variables, random)](const Point& prefix) {
    return (*sampler)(prefix);
  };
}

} // namespace spc::ipcp
