#include "runtime/core/algebra/automata.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc {
namespace {

using Layer = abi::Automaton::Layer;
using Side = abi::Automaton::Side;

/// The next layer's state, or -1.
int32_t successor(const Layer& layer, uint64_t state, uint64_t bit) { return layer.next[2 * state + bit]; }

} // namespace

// For each point and each state we keep the total weight of the strings that lead there, as one row of a
// matrix for each state. A bit that is 0 or 1 moves a point's weights along one edge. A bit with the
// coordinate z moves them along both, times 1 - z and z, and a counter's bit along both unchanged.
Table countAtEach(const Field& field, const abi::Automaton& automaton, const PartialPoint& vertexSide,
                  const PartialPoint& tableSide, std::span<const uint64_t> points) {
  auto sideOf = [&](const Layer& layer) { return layer.side == Side::Vertex ? &vertexSide : &tableSide; };
  auto followsOneEdge = [&](const Layer& layer) {
    return layer.side != Side::Counter && (sideOf(layer)->mask >> layer.bit & 1) == 0;
  };
  uint64_t count = points.size(), states = 1;

  // Until the first split a point is in one state, and needs no arithmetic.
  auto layer = automaton.layers.begin();
  std::vector<int32_t> only(count);
  for (; layer != automaton.layers.end() && followsOneEdge(*layer); states = layer++->nextStates)
    for (uint64_t i = 0; i < count; ++i)
      only[i] = only[i] < 0 ? -1 : successor(*layer, only[i], points[i] >> layer->bit & 1);
  WritableTable weights(field, Over::Extension, states * count);
  for (uint64_t i = 0; i < count; ++i)
    if (only[i] >= 0)
      weights.set(only[i] * count + i, field.one());

  std::vector<int64_t> targets(count);
  WritableTable ifSet(field, Over::Extension, count, Contents::Any),
      ifClear(field, Over::Extension, count, Contents::Any);
  for (; layer != automaton.layers.end(); states = layer++->nextStates) {
    WritableTable next(field, Over::Extension, layer->nextStates * count);
    for (uint64_t state = 0; state < states; ++state) {
      Table row = weights.slice(state * count, count);
      if (followsOneEdge(*layer)) {
        for (uint64_t i = 0; i < count; ++i) {
          int64_t target = successor(*layer, state, points[i] >> layer->bit & 1);
          targets[i] = target < 0 ? -1 : target * static_cast<int64_t>(count) + static_cast<int64_t>(i);
        }
        scatterAdd(next, targets, row);
        continue;
      }
      Table along[] = {row, row};
      if (layer->side != Side::Counter) {
        scale(ifSet, sideOf(*layer)->coordinates[layer->bit], row);
        subtract(ifClear, row, ifSet);
        along[0] = ifClear;
        along[1] = ifSet;
      }
      for (uint64_t bit : {0, 1}) {
        if (int32_t target = successor(*layer, state, bit); target >= 0) {
          WritableTable reached = next.slice(target * count, count);
          add(reached, reached, along[bit]);
        }
      }
    }
    weights = next;
  }

  WritableTable total(field, Over::Extension, count);
  for (uint64_t state = 0; state < states; ++state)
    add(total, total, weights.slice(state * count, count));
  return total;
}

// A pass from the last layer finds the states that can still accept. The search that follows then meets no
// dead end, so its work follows its results. A counter has one value in any accepted string, so none comes
// twice.
std::vector<uint64_t> acceptedWith(const abi::Automaton& automaton, uint64_t position) {
  const std::vector<Layer>& layers = automaton.layers;
  // Layer d's states start at firsts[d] in `canAccept`.
  std::vector<size_t> firsts = {0, 1};
  for (const Layer& layer : layers)
    firsts.push_back(firsts.back() + layer.nextStates);
  std::vector<uint8_t> canAccept(firsts.back(), 1);
  auto liveSuccessor = [&](size_t depth, uint64_t state, uint64_t bit) {
    const Layer& layer = layers[depth];
    int32_t target =
        layer.side == Side::Table && (position >> layer.bit & 1) != bit ? -1 : successor(layer, state, bit);
    return target >= 0 && canAccept[firsts[depth + 1] + target] != 0 ? target : -1;
  };
  for (size_t depth = layers.size(); depth-- > 0;)
    for (uint64_t state = 0; firsts[depth] + state < firsts[depth + 1]; ++state)
      canAccept[firsts[depth] + state] =
          liveSuccessor(depth, state, 0) >= 0 || liveSuccessor(depth, state, 1) >= 0 ? 1 : 0;

  std::vector<uint64_t> accepted;
  auto search = [&](const auto& self, size_t depth, uint64_t state, uint64_t point) -> void {
    if (depth == layers.size())
      return accepted.push_back(point);
    for (uint64_t bit : {0, 1})
      if (int32_t target = liveSuccessor(depth, state, bit); target >= 0)
        self(self, depth + 1, target,
             layers[depth].side == Side::Vertex ? point | bit << layers[depth].bit : point);
  };
  search(search, 0, 0, 0);
  return accepted;
}

} // namespace spc
