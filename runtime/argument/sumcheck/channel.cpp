#include "runtime/argument/sumcheck/channel.h"

namespace spc::argument {

Told Channel::withFreshEntry(const Element& known) {
  SPC_ASSERT(padUsed_ < padSize_);
  forms_.push_back({.entry = static_cast<int64_t>(padUsed_++)});
  return {known, static_cast<int64_t>(forms_.size()) - 1};
}

Told Channel::receive(Secrecy secrecy) {
  Element message = transcript_.receiveElement();
  return secrecy == Secrecy::Hidden ? withFreshEntry(message) : message;
}

Told Channel::addScaled(const Told& a, const Element& factor, const Told& b) {
  Element known = a.known + factor * b.known;
  if (!b.isHidden())
    return {known, a.form};
  forms_.push_back({.a = a.form, .b = b.form, .factor = factor});
  return {known, static_cast<int64_t>(forms_.size()) - 1};
}

Told Channel::multiply(const Told& a, const Told& b) {
  if (!a.isHidden() || !b.isHidden())
    return a.isHidden() ? scale(b.known, a) : scale(a.known, b);
  Told x = withFreshEntry(field().zero());
  Told c = receiveProduct(a, b);
  proveProduct(a, b, c, x);
  return c;
}

void Channel::assertProduct(const Told& a, const Told& b, const Told& c) {
  proveProduct(a, b, c, withFreshEntry(field().zero()));
}

// That a b = c is not linear in the pad, so the prover gives a proof that is. Let x be a hidden uniform
// value, which a fresh pad entry gives with no message.
//
//     prover     y = x b,  hidden
//     verifier   a challenge epsilon
//     prover     alpha = epsilon a + x,  in the clear
//
// The constraints are alpha = epsilon a + x and alpha b = epsilon c + y. Both are linear, as epsilon and
// alpha are public. Together they say epsilon (a b - c) = y - x b. As c and y were fixed first, that holds
// for one epsilon at most unless c = a b. And alpha tells nothing of a, because x is uniform.
void Channel::proveProduct(const Told& a, const Told& b, const Told& c, const Told& x) {
  Told y = receiveProduct(x, b);
  Element epsilon = challenge();
  Element alpha = reveal(addScaled(x, epsilon, a));
  constraints_.push_back(addScaled(addScaled(y, epsilon, c), -alpha, b));
}

Element Channel::reveal(const Told& value) {
  if (!value.isHidden())
    return value.known;
  Element said = receiveRevealed(value);
  constraints_.push_back(subtract(value, said));
  return said;
}

Told Channel::receiveProduct(const Told&, const Told&) { return receive(Secrecy::Hidden); }

Element Channel::receiveRevealed(const Told&) { return receive(Secrecy::Clear).known; }

void Channel::assertZero(const Told& value, Check check, const std::function<std::string()>& reason) {
  if (value.isHidden())
    constraints_.push_back(value);
  else if (!value.known.isZero())
    transcript_.refuse(check, reason());
}

// With a fresh challenge c_i for each constraint <form_i, pad> = known_i, the merged claim is
//
//     <sum of c_i form_i, pad> = sum of c_i known_i.
//
// If any constraint is false, this holds with probability 1 / |E|. To write out the left side, each form
// gets a weight and hands it on to the forms that it was made from. Those come earlier, so one backward pass
// does it, and the work is linear in the proof.
Channel::PadClaim Channel::mergeConstraints() {
  SPC_ASSERT(padUsed_ == padSize_);
  Table coefficients = transcript_.challenges(constraints_.size());
  PadClaim claim{.weights = WritableTable(field(), Over::Extension, padSize_), .total = field().zero()};
  Elements weights(forms_.size(), field().zero());
  for (size_t i = 0; i < constraints_.size(); ++i) {
    weights[constraints_[i].form] += coefficients[i];
    claim.total += coefficients[i] * constraints_[i].known;
  }
  for (size_t i = forms_.size(); i-- > 0;) {
    const Form& form = forms_[i];
    if (form.entry != Told::noForm) {
      claim.weights.set(form.entry, weights[i]);
      continue;
    }
    if (form.a != Told::noForm)
      weights[form.a] += weights[i];
    weights[form.b] += form.factor * weights[i];
  }
  constraints_.clear();
  return claim;
}

} // namespace spc::argument
