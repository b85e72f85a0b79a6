#include "runtime/ipcp/verifier/conversation.h"

namespace spc::ipcp {

void Conversation::ProverEnd::send(const Table& message) { owner.turns.push_back({message}); }

Element Conversation::ProverEnd::awaitChallenge(Excluded excluded) {
  Element coin = drawChallenge(field, coins, excluded);
  owner.turns.push_back({Table::of(field, {coin}), Elements(excluded.begin(), excluded.end())});
  return coin;
}

Table Conversation::VerifierEnd::receive(std::string_view, uint64_t count) {
  Turn turn = owner.next();
  SPC_ASSERT(!turn.excluded && turn.values.size() == count);
  return turn.values;
}

Element Conversation::VerifierEnd::challenge(std::string_view, Excluded excluded) {
  Turn turn = owner.next();
  SPC_ASSERT(turn.excluded == Elements(excluded.begin(), excluded.end()));
  return turn.values[0];
}

Conversation::Turn Conversation::next() {
  SPC_ASSERT(!turns.empty());
  Turn turn = std::move(turns.front());
  turns.pop_front();
  return turn;
}

} // namespace spc::ipcp
