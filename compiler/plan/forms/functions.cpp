#include "compiler/plan/forms/functions.h"

#include <algorithm>

namespace spc::plan {

uint32_t Combiner::append(Op op, uint32_t a, uint32_t b) {
  nodes.push_back({op, a, b});
  return root();
}

std::vector<bool> Combiner::reaches(const std::vector<bool>& markedOperands) const {
  std::vector<bool> marked;
  marked.reserve(nodes.size());
  for (const Node& node : nodes)
    marked.push_back(node.isLeaf() ? node.op == Op::Operand && markedOperands[node.a]
                                   : marked[node.a] || marked[node.b]);
  return marked;
}

std::vector<bool> ScalarSpec::varyingWith(uint32_t variable) const {
  std::vector<bool> varies;
  varies.reserve(nodes.size());
  for (const Node& node : nodes)
    varies.push_back(
        varies.size() == variable ||
        std::ranges::any_of(node.operands, [&](uint32_t operand) -> bool { return varies[operand]; }));
  return varies;
}

std::vector<bool> ScalarSpec::readingResult() const {
  std::vector<bool> reads;
  reads.reserve(nodes.size());
  for (const Node& node : nodes)
    reads.push_back(node.readsResult || std::ranges::any_of(node.operands, [&](uint32_t operand) -> bool {
                      return reads[operand];
                    }));
  return reads;
}

abi::FunctionId FunctionSet::add(Spec spec, Caller caller, double points) {
  Bytes encoding = std::visit([](const auto& some) { return abi::serialise(some); }, spec);
  std::string key = std::to_string(spec.index()) + std::string(encoding.begin(), encoding.end());
  auto [entry, isNew] = ids_.try_emplace(std::move(key), entries_.size());
  if (isNew)
    entries_.push_back({std::move(spec), caller});
  else if (caller == Caller::Both)
    entries_[entry->second].caller = caller;
  entries_[entry->second].points += points;
  return entry->second;
}

} // namespace spc::plan
