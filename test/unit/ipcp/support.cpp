#include "test/unit/ipcp/support.h"

#include "runtime/core/algebra/vector_ops.h"
#include "test/support/jit/jit.h"

namespace spc::ipcp::testing {
namespace {

const Field& fieldOver(const abi::BaseField& base, unsigned degree) {
  static std::map<std::pair<std::string, unsigned>, test::LoadedProgram> fields;
  return fields.try_emplace({base.name, degree}, abi::FieldSpec::extend(base, degree)).first->second.field();
}

} // namespace

const Field& primeField(const mpz_class& prime, unsigned degree) {
  return fieldOver(abi::BaseField::prime(prime), degree);
}

const Field& binaryField(unsigned bits, unsigned degree) {
  return fieldOver(abi::BaseField::binary(bits), degree);
}

const Field& largeField() { return fieldOver(*abi::BaseField::named("goldilocks"), 1); }

uint64_t SeededRandom::below(uint64_t bound) {
  uint64_t value = 0;
  bytes({reinterpret_cast<uint8_t*>(&value), sizeof value});
  return value % bound;
}

PointSet setOf(const Field& field, const std::vector<uint64_t>& positions) {
  Elements elements;
  elements.reserve(positions.size());
  for (uint64_t position : positions)
    elements.push_back(field.nth(position));
  return PointSet(elements);
}

Point randomPoint(const Field& field, size_t size, Random& random) {
  WritableTable point(field, Over::Extension, size);
  random.fill(point);
  return point.elements();
}

Polynomial explicitPolynomial(const Field& field, const Variables& variables, Random& random) {
  uint64_t count = 1;
  for (const Variable& variable : variables)
    count *= variable.degree + 1;
  WritableTable coefficients(field, Over::Extension, count);
  random.fill(coefficients);
  return [&field, variables, coefficients](const Point& prefix) {
    Table rest = coefficients;
    for (size_t i = 0; i < variables.size(); ++i) {
      uint64_t width = variables[i].degree + 1;
      WritableTable weights(field, Over::Extension, width), next(field, Over::Extension, rest.size() / width);
      for (const Element& value : i < prefix.size() ? Elements{prefix[i]} : variables[i].set->elements())
        add(weights, weights, powers(value, width));
      combineRows(next, weights, rest, next.size());
      rest = next;
    }
    return rest[0];
  };
}

std::optional<Check> failedCheck(const std::function<void()>& verify) {
  try {
    verify();
  } catch (const Rejected& rejected) {
    return rejected.check;
  }
  return std::nullopt;
}

void Liar::send(const Table& message) {
  WritableTable sent = message.clone();
  if (message.size() > 1 && !excess.isZero()) {
    for (uint64_t firstRoot = 2; !change_; ++firstRoot) {
      PointSet roots(consecutive(field, firstRoot, message.size() - 1));
      Element total = roots.vanishing(field.zero()) + roots.vanishing(field.one());
      Element factor = excess * total.inverse();
      if (!total.isZero())
        change_ =
            interpolate(field, roots.size(), [&](const Element& x) { return factor * roots.vanishing(x); });
    }
    add(sent, sent, *change_);
  } else if (afterRound_) {
    sent.set(0, message[0] + (liesAboutMask ? excess : field.zero()));
    excess = liesAboutMask ? excess : field.zero();
  }
  afterRound_ = false;
  verifier_.send(sent);
}

Element Liar::awaitChallenge(Excluded excluded) {
  Element value = verifier_.challenge(excluded);
  afterRound_ = change_.has_value();
  excess = change_ ? evaluate(*change_, value) : excess * value;
  change_.reset();
  return value;
}

} // namespace spc::ipcp::testing
