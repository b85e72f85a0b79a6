#pragma once

#include "compiler/audit/system.h"

#include <optional>

namespace spc::audit {

/// The entries of a vector that are not zero, by increasing index.
using Sparse = std::vector<std::pair<uint32_t, mpz_class>>;

/// How a constraint depends on the hints, at the network's present values. Integers count as their images in
/// the field, and an operation that is no polynomial, such as a comparison, has no slope.
class Calculus {
public:
  Calculus(const System& system, Budget& budget);

  /// The gates between the hints and a constraint, both included, in increasing order.
  struct Cone {
    std::vector<GateId> gates, hints;
  };
  const Cone& coneOf(GateId constraint);

  /// By hint.
  Sparse gradient(GateId constraint);

  static constexpr uint8_t highDegree = 3;
  /// In the hints that vary, while the others keep their values. What is no polynomial has `highDegree`.
  uint8_t degree(GateId constraint, const std::function<bool(GateId)>& varies);

  /// Of a constraint that holds and is not random. If it is quadratic or linear in this hint, and the others
  /// keep their values: the step to its other root, or zero if it has none.
  std::optional<mpz_class> stepToOtherRoot(GateId constraint, GateId hint) {
    return stepToOtherRoot(constraint, Sparse{{hint, 1}});
  }
  /// The same along a direction, as a multiple of it.
  std::optional<mpz_class> stepToOtherRoot(GateId constraint, const Sparse& direction);

private:
  /// The operand whose value the gate passes on, as an element; or noGate.
  GateId passedOn(const Gate& gate) const;
  uint8_t degreeOf(GateId gate) const { return network_[gate].dependsOnHints ? degrees_[gate] : 0; }
  uint8_t degreeFromOperands(const Gate& gate) const;

  const System& system_;
  const gates::Network& network_;
  Budget& budget_;
  std::unordered_map<GateId, Cone> cones_;
  /// For each gate. They serve one walk at a time.
  std::vector<bool> isReached_;
  std::vector<uint8_t> degrees_;
  std::vector<mpz_class> slopes_;
};

} // namespace spc::audit
