#include "runtime/argument/prover/unwritten_weights.h"

#include "runtime/core/algebra/automata.h"
#include "runtime/core/algebra/vector_ops.h"

namespace spc::argument {
namespace {

/// One claim's weights, once some bits of the table have coordinates.
class ClaimWeights {
public:
  ClaimWeights(const Claim& claim, unsigned bits, const PartialPoint& set)
      : links_(claim.edge->links), ofVertex_{.mask = ~uint64_t{0}, .coordinates = *claim.point},
        ofTable_(set), factor_(claim.coefficient) {
    PartialPoint open;
    for (unsigned bit = 0; bit < bits; ++bit) {
      if (claim.source(bit) == abi::Edge::linked)
        continue;
      if ((set.mask >> bit & 1) != 0)
        factor_ *= equality(claim.coordinate(bit), set.coordinates[bit]);
      else
        open.set(bit, claim.coordinate(bit));
    }
    onOpenBits_.emplace(factor_.field(), open.coordinates, open.mask);
  }

  void addTo(const WritableTable& total, std::span<const uint64_t> points) const {
    WritableTable own(total.field(), Over::Extension, points.size());
    onOpenBits_->evaluate(points, own);
    for (const abi::Link& link : links_)
      multiply(own, own, countAtEach(total.field(), *link.automaton, ofVertex_, ofTable_, points));
    addScaled(total, factor_, own);
  }

private:
  std::span<const abi::Link> links_;
  PartialPoint ofVertex_, ofTable_;
  /// The claim's coefficient, times its weight on the bits that are set.
  Element factor_;
  std::optional<SplitEquality> onOpenBits_;
};

} // namespace

Factor unwrittenWeights(const std::vector<Claim>& claims, unsigned bits, unsigned mostWrittenBits) {
  const Field& field = claims[0].coefficient.field();
  auto readerAt = [&field, claims, bits](const PartialPoint& set) -> PointReader {
    std::vector<ClaimWeights> each;
    each.reserve(claims.size());
    for (const Claim& claim : claims)
      each.emplace_back(claim, bits, set);
    return [&field, each = std::move(each)](std::span<const uint64_t> points) -> Table {
      WritableTable total(field, Over::Extension, points.size());
      for (const ClaimWeights& weights : each)
        weights.addTo(total, points);
      return total;
    };
  };
  return Factor::onDemand(field, Over::Extension, lowMask(bits),
                          {.readerAt = readerAt, .mostWrittenBits = mostWrittenBits});
}

} // namespace spc::argument
