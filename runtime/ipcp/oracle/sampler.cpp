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
    : field_(field), random_(random), answers_(field, 1, 0),
      lastCoordinates_{Table::of(field, {field.one()})} {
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
  if (answers_.columns() == 0)
    return addIndependent(0, prefix, wanted);

  size_t shared = sharedLength(prefix, lastPrefix_);
  lastPrefix_.resize(shared);
  lastCoordinates_.resize(shared + 1);
  Table coordinates = lastCoordinates_.back();
  for (size_t variable = shared; variable < steps_.size(); ++variable) {
    std::optional<Table> next = steps_[variable].basis.express(coordinates, functional(variable, prefix));
    if (!next)
      return addIndependent(variable + 1, prefix, wanted);
    coordinates = *next;
    if (variable < prefix.size()) {
      lastPrefix_.push_back(prefix[variable]);
      lastCoordinates_.push_back(coordinates);
    }
  }
  return dot(coordinates, answers_.row(0));
}

Functional Sampler::functional(size_t variable, const Point& prefix) const {
  const Step& step = steps_[variable];
  return variable < prefix.size() ? Functional{powers(prefix[variable], step.one.size()), step.one}
                                  : *step.sum;
}

Element Sampler::addIndependent(size_t variable, const Point& prefix, const Element* wanted) {
  for (; variable < steps_.size(); ++variable)
    steps_[variable].basis.carry(functional(variable, prefix));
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
