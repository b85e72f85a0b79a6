#include "runtime/ipcp/verifier/channel.h"

#include <algorithm>

namespace spc::ipcp {
namespace {

bool isExcluded(const Element& value, Excluded excluded) {
  return std::find(excluded.begin(), excluded.end(), value) != excluded.end();
}

} // namespace

std::string describeFailure(Check check) {
  switch (check) {
  case Check::RoundSum:
    return "a sumcheck message does not sum to the claim before it";
  case Check::Opening:
    return "an opening does not match its commitment";
  case Check::Combiner:
    return "a sumcheck's last claim does not match the combiner";
  case Check::Curve:
    return "the polynomial on the curve does not pass through the claims";
  case Check::OracleValue:
    return "a value that the prover claims differs from the oracle's";
  case Check::TotalDegree:
    return "an oracle fails the total-degree test";
  case Check::IndividualDegree:
    return "an oracle fails the individual-degree test";
  case Check::SelfCorrection:
    return "an oracle is inconsistent on the lines through a point that is read";
  }
  SPC_UNREACHABLE();
}

Element drawChallenge(const Field& field, Random& random, Excluded excluded) {
  Element value = random.element(field);
  while (isExcluded(value, excluded))
    value = random.element(field);
  return value;
}

Element VerifierChannel::nonZeroChallenge(std::string_view label) {
  Element zero = field.zero();
  return challenge(label, {&zero, 1});
}

Elements VerifierChannel::challenges(std::string_view label, uint64_t count) {
  Elements values(count);
  std::generate(values.begin(), values.end(), [&] { return challenge(label, {}); });
  return values;
}

Element ProverChannel::challenge(Excluded excluded) {
  Element value = awaitChallenge(excluded);
  if (isExcluded(value, excluded))
    throw Aborted("the prover aborts: the verifier sent the challenge " + value.toString() +
                  ", which lies in the set that this challenge must avoid");
  return value;
}

Element ProverChannel::nonZeroChallenge() {
  Element zero = field.zero();
  return challenge({&zero, 1});
}

Elements ProverChannel::challenges(uint64_t count) {
  Elements values(count);
  std::generate(values.begin(), values.end(), [&] { return challenge({}); });
  return values;
}

Rejected::Rejected(Check check, const std::string& place)
    : Rejection(describeFailure(check) + (place.empty() ? "" : " (" + place + ")")), check(check) {}

} // namespace spc::ipcp
