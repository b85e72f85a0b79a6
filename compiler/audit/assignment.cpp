#include "compiler/audit/assignment.h"

#include <cmath>
#include <numeric>

namespace spc::audit {

Assignment::Assignment(System& system, Budget& budget)
    : system_(system), network_(system.network), budget_(budget), firstReader_(network_.size() + 1),
      isProved_(network_.size()), isConstraint_(network_.size()), isHeld_(network_.size()),
      isAwake_(network_.size()) {
  auto forEachEdge = [&](auto visit) {
    for (GateId gate = 0; gate < network_.size(); ++gate)
      for (GateId operand : network_[gate].operands)
        if (operand != noGate && network_[operand].dependsOnHints)
          visit(operand, gate);
  };
  forEachEdge([&](GateId operand, GateId) { ++firstReader_[operand]; });
  std::partial_sum(firstReader_.begin(), firstReader_.end(), firstReader_.begin());
  readers_.resize(firstReader_.back());
  forEachEdge([&](GateId operand, GateId reader) { readers_[--firstReader_[operand]] = reader; });
  findProvedGates();
  chooseChallengeField();
}

void Assignment::findProvedGates() {
  for (GateId constraint : system_.constraints)
    isProved_[constraint] = isConstraint_[constraint] = true;
  for (const auto& [gate, entry] : system_.outputs)
    isProved_[gate] = true;
  std::set<gates::RowId> rows;
  for (GateId id = network_.size(); id-- > 0;) {
    const Gate& gate = network_[id];
    if (!isProved_[id] || gate.kind == Gate::Kind::Hint)
      continue;
    auto prove = [&](const auto& operands) {
      for (GateId operand : operands)
        if (operand != noGate)
          isProved_[operand] = true;
    };
    prove(gate.operands);
    if (gate.kind == Gate::Kind::Access && rows.insert(gate.operation.id).second)
      prove(network_.row(gate.operation.id).members);
  }
}

// A constraint that is not the zero polynomial vanishes at a random point with a chance of at most its degree
// over the field's size (Schwartz and Zippel).
void Assignment::chooseChallengeField() {
  constexpr double leastBits = 30, leastMargin = 12, confirmedBits = 64;
  float degree = 1;
  for (GateId gate = 0; gate < network_.size(); ++gate) {
    degree = std::max(degree, network_[gate].degree);
    if (network_[gate].isRandom())
      randomGates_.push_back(gate);
  }
  if (!randomGates_.empty()) {
    network_.chooseChallengeField(std::max(leastBits, std::log2(degree) + leastMargin));
    drawsToConfirm_ = std::ceil(confirmedBits / (network_.arithmetic().log2Size() - std::log2(degree)));
  }
  baseCost_ = network_.arithmetic().baseCost();
  extensionCost_ = network_.arithmetic().extensionCost();
  redrawChallenges();
}

uint64_t Assignment::costOf(GateId gate) const {
  return network_[gate].isRandom() ? extensionCost_ : baseCost_;
}

void Assignment::redrawChallenges() {
  for (GateId gate : randomGates_) {
    budget_.spend(extensionCost_);
    if (network_[gate].kind == Gate::Kind::Challenge)
      next_ = {network_.drawChallenge()};
    else
      network_.evaluate(gate, next_);
    exchange(gate, next_);
  }
}

void Assignment::exchange(GateId gate, gates::Value& value) {
  if (isConstraint_[gate] && value == gates::Value{})
    violated_.erase(gate);
  else if (isConstraint_[gate])
    violated_.insert(gate);
  network_.exchange(gate, value);
}

void Assignment::change(GateId gate) {
  exchange(gate, next_);
  journal_.push_back({gate, isHeld_[gate], std::move(next_)});
}

void Assignment::wake(GateId gate) {
  bool matters = network_[gate].kind == Gate::Kind::Hint ? followsFormulas && !isHeld_[gate]
                                                         : followsFormulas || isProved_[gate];
  budget_.spend(1);
  if (matters && !isAwake_[gate]) {
    isAwake_[gate] = true;
    awake_.push(gate);
  }
}

void Assignment::wakeReaders(GateId gate, const mpz_class& old) {
  for (uint32_t at = firstReader_[gate]; at < firstReader_[gate + 1]; ++at)
    wake(readers_[at]);
  if (network_[gate].kind != Gate::Kind::Member)
    return;
  const gates::Row& row = network_.row(network_[gate].operation.id);
  for (const mpz_class* sought : {&old, &network_.value(gate).number})
    for (auto [at, end] = row.searchers.equal_range(*sought); at != end; ++at)
      wake(at->second);
  for (GateId sorter : row.sorters)
    wake(sorter);
}

void Assignment::make(const Move& move) {
  for (const auto& [hint, spelling] : move) {
    next_ = {spelling};
    change(hint);
    isHeld_[hint] = true;
    wakeReaders(hint, journal_.back().value.number);
  }
  while (!awake_.empty()) {
    GateId gate = awake_.top();
    awake_.pop();
    isAwake_[gate] = false;
    if (budget_.isSpent() || isHeld_[gate])
      continue;
    budget_.spend(costOf(gate));
    network_.evaluate(gate, next_);
    bool isHint = network_[gate].kind == Gate::Kind::Hint;
    if (next_ == network_.value(gate) || (isHint && next_.fault != abi::HintFault::None))
      continue;
    hasFollowed |= isHint;
    change(gate);
    wakeReaders(gate, journal_.back().value.number);
  }
}

void Assignment::takeBack(size_t mark) {
  for (; journal_.size() > mark; journal_.pop_back()) {
    Undo& undo = journal_.back();
    exchange(undo.gate, undo.value);
    isHeld_[undo.gate] = undo.wasHeld;
  }
}

std::map<GateId, mpz_class> Assignment::changedGates() const {
  std::map<GateId, mpz_class> honest;
  for (const Undo& undo : journal_)
    honest.try_emplace(undo.gate, undo.value.number);
  std::erase_if(honest, [&](const auto& old) { return network_.value(old.first).number == old.second; });
  budget_.spend(2 * journal_.size());
  return honest;
}

bool Assignment::passesAfresh() {
  for (unsigned draw = 0; draw < drawsToConfirm_; ++draw) {
    for (GateId gate = 0; gate < network_.size(); ++gate) {
      Gate::Kind kind = network_[gate].kind;
      if (!isProved_[gate] || kind == Gate::Kind::Hint || (draw > 0 && !network_[gate].isRandom()))
        continue;
      budget_.spend(costOf(gate));
      if (kind == Gate::Kind::Challenge)
        next_ = {network_.drawChallenge()};
      else
        network_.evaluate(gate, next_);
      if (next_ != network_.value(gate))
        change(gate);
    }
    if (!violated_.empty())
      return false;
  }
  return true;
}

} // namespace spc::audit
