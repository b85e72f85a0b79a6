#pragma once

#include "runtime/argument/sumcheck/transcript.h"

#include <functional>

// How the argument gets zero knowledge. The idea is that of Frigo and shelat's Longfellow ("Anonymous
// Credentials from ECDSA"): encrypt the sumchecks with a one-time pad, and prove the verifier's checks about
// the pad.
//
// Before the first challenge the prover commits to the *pad*, a vector of uniform elements of E. In place of
// a private value v it sends v + pad[i], for an i that it never uses again. The verifier then knows v as
//
//     v = known - <form, pad>,
//
// where `known` is the message and the *form* is the i-th unit vector. Sums and public multiples of such
// values have the same shape. The verifier cannot test whether one is zero. It keeps the *constraint*
// <form, pad> = known instead, and at the end one opening of the pad checks all the constraints together.
namespace spc::argument {

/// A value that the prover has told, or one computed from such values. It is `known` - <form, pad> if it is
/// hidden, and otherwise just `known`.
struct Told {
  static constexpr int64_t noForm = -1;

  Told() = default;
  Told(const Element& known, int64_t form = noForm) : known(known), form(form) {}
  bool isHidden() const { return form != noForm; }

  Element known;
  /// An index into the channel's forms.
  int64_t form = noForm;
};

enum class Secrecy { Clear, Hidden };

/// All that a verifier does with the prover's messages. It checks values in the clear at once, and turns
/// checks on hidden values into constraints. So one verifier serves with and without zero knowledge.
class Channel {
public:
  Channel(Transcript& transcript, uint64_t padSize) : transcript_(transcript), padSize_(padSize) {}
  virtual ~Channel() = default;

  Transcript& transcript() const { return transcript_; }
  const Field& field() const { return transcript_.field(); }

  /// A hidden v arrives as v + pad[i], for a fresh i.
  virtual Told receive(Secrecy secrecy);
  Element challenge() { return transcript_.challenge(); }

  /// a + factor * b.
  Told addScaled(const Told& a, const Element& factor, const Told& b);
  Told add(const Told& a, const Told& b) { return addScaled(a, field().one(), b); }
  Told subtract(const Told& a, const Told& b) { return addScaled(a, -field().one(), b); }
  Told scale(const Element& factor, const Told& a) { return addScaled(field().zero(), factor, a); }
  Told multiply(const Told& a, const Told& b);
  /// Has the prover show that a b = c, for a hidden a.
  void assertProduct(const Told& a, const Told& b, const Told& c);
  /// Has the prover say a value in the clear, and constrains it to be that. This leaks the value, so the
  /// caller must have masked it.
  Element reveal(const Told& value);
  /// A value in the clear that is not zero is refused with `check` and `reason`. A hidden one becomes a
  /// constraint.
  void assertZero(const Told& value, Check check, const std::function<std::string()>& reason);

  /// Every constraint so far, merged by fresh challenges: <weights, pad> = total.
  struct PadClaim {
    WritableTable weights;
    Element total;
  };
  PadClaim mergeConstraints();

protected:
  /// The prover's channel works out and sends these two before it receives them.
  virtual Told receiveProduct(const Told& a, const Told& b);
  virtual Element receiveRevealed(const Told& value);

  /// Forms are kept as the steps that made them, since each would be as long as the pad if written out.
  /// One is the unit vector of `entry`; or else form `a`, if any, plus `factor` times form `b`.
  struct Form {
    int64_t entry = Told::noForm, a = Told::noForm, b = Told::noForm;
    Element factor;
  };
  const std::vector<Form>& forms() const { return forms_; }
  uint64_t nextPadEntry() const { return padUsed_; }

private:
  Told withFreshEntry(const Element& known);
  void proveProduct(const Told& a, const Told& b, const Told& c, const Told& x);

  Transcript& transcript_;
  uint64_t padSize_, padUsed_ = 0;
  std::vector<Form> forms_;
  std::vector<Told> constraints_;
};

} // namespace spc::argument
